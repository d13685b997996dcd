use rustc_hash::FxHashMap;

use super::*;

/// Each simple type through rank 8, with its dimension and its dual Coxeter number.
fn simple_types() -> impl Iterator<Item = (SimpleType, usize, i64)> {
    let classical = (1..=8).flat_map(|n| {
        [
            ('A', 1, n * n + 2 * n, n + 1),
            ('B', 2, 2 * n * n + n, 2 * n - 1),
            ('C', 2, 2 * n * n + n, n + 1),
            ('D', 4, 2 * n * n - n, 2 * n - 2),
        ]
        .into_iter()
        .filter(move |row| n >= row.1)
        .map(move |(family, _, dimension, coxeter)| (family, n, dimension, coxeter))
    });
    let exceptional = [
        ('E', 6, 78, 12),
        ('E', 7, 133, 18),
        ('E', 8, 248, 30),
        ('F', 4, 52, 9),
        ('G', 2, 14, 4),
    ];
    let rows = classical.chain(exceptional);
    rows.map(|(family, rank, dimension, coxeter)| {
        (SimpleType { family, rank }, dimension, coxeter as i64)
    })
}

fn roots_of(kind: SimpleType) -> Arc<RootSystem> {
    Arc::new(RootSystem::new(CartanMatrix::of(&[kind]).unwrap()))
}

#[test]
fn every_simple_type_obeys_the_jacobi_identity() {
    for (kind, dimension, _) in simple_types() {
        let brackets = roots_of(kind).chevalley_brackets();
        let mut by_left = vec![Vec::new(); dimension];
        brackets.iter().for_each(|b| by_left[b.left].push(b));
        // Sums [[x, y], z] over the cyclic orders of each ascending triple.
        let mut sums: FxHashMap<[usize; 4], i64> = FxHashMap::default();
        for inner in &brackets {
            for outer in &by_left[inner.result] {
                let mut triple = [inner.left, inner.right, outer.right];
                let least = (0..3).min_by_key(|&place| triple[place]).unwrap();
                triple.rotate_left(least);
                if triple[0] < triple[1] && triple[1] < triple[2] {
                    let key = [triple[0], triple[1], triple[2], outer.result];
                    *sums.entry(key).or_default() += inner.coefficient * outer.coefficient;
                }
            }
        }
        assert!(
            !sums.is_empty() && sums.values().all(|&sum| sum == 0),
            "{kind}"
        );
    }
}

#[test]
fn every_simple_type_has_its_dimension_and_a_non_degenerate_killing_form() {
    for (kind, dimension, dual_coxeter) in simple_types() {
        let roots = roots_of(kind);
        assert_eq!(roots.cartan.components[0].kind, kind);
        let algebra = Algebra::chevalley(roots.clone()).unwrap();
        assert_eq!(algebra.letters.len(), dimension, "{kind}");
        let form = algebra.killing_form().unwrap();
        let row = |i: usize| {
            Vector::from_terms(
                Ground::Scalars,
                (0..).map(Word::letter).zip(form.row(i).iter().cloned()),
            )
        };
        let rows: Vec<Vector> = (0..dimension).map(row).collect();
        assert!(coordinate_system(Ground::Scalars, &rows).is_ok(), "{kind}");
        // The highest root is long, and K(e, f) = 2h^∨ for a long root.
        let highest = kind.rank + roots.positive.len() - 1;
        assert!(
            form.row(highest)[dimension - 1].same_as(&(2 * dual_coxeter).into()),
            "{kind}"
        );
    }
}

#[test]
fn matrix_bases_and_compact_forms_are_lie_algebras_of_the_same_dimension() {
    for (kind, dimension, _) in simple_types().filter(|row| row.1 <= 28) {
        let compact = Algebra::chevalley(roots_of(kind))
            .unwrap()
            .compact_form()
            .unwrap();
        assert_eq!(compact.check_lie(), Ok(()));
        assert!(
            compact
                .table()
                .all(|(_, value)| value.terms().all(|(_, c)| c.as_integer().is_some()))
        );
        // Off the torus the form is diagonal; on it, it is minus the positive form of the roots.
        let form = compact.killing_form().unwrap();
        for i in 0..dimension {
            assert_eq!(
                form.row(i)[i].sign(),
                crate::scalar::Sign::NEGATIVE,
                "{kind}"
            );
            assert!((kind.rank..dimension).all(|j| i == j || form.row(i)[j].is_zero()));
        }
        if kind.family <= 'D' {
            assert_eq!(
                Algebra::classical(kind).unwrap().letters.len(),
                dimension,
                "{kind}"
            );
        }
    }
}
