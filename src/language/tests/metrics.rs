//! Seeded random metrics obey the identities of curvature.

use crate::poly::modular::Random;

const IDENTITIES: &str = "
nabla = levi_civita(g)
R = riemann(g)
DR = nabla(R)
assert R != 0
assert nabla(g) == 0
assert R[^a, _b, _c, _d] + R[^a, _c, _d, _b] + R[^a, _d, _b, _c] == 0
assert DR[^a, _b, _c, _d, _e] + DR[^a, _b, _d, _e, _c] + DR[^a, _b, _e, _c, _d] == 0
assert divergence(g, einstein(g)) == 0
";

#[test]
fn random_metrics_obey_both_bianchi_identities() {
    let mut random = Random::default();
    let mut pick = |choices: &[&'static str]| choices[random.below(choices.len() as u64) as usize];
    for _ in 0..6 {
        let mut entry = || {
            let shape = pick(&[
                "(1 + #^2)",
                "(#^2 - 3)",
                "exp(#)",
                "(2 + sin(#))",
                "1/#",
                "sqrt(1 + #^2)",
            ]);
            format!(
                "{}*{}",
                pick(&["1", "-1", "2", "k"]),
                shape.replace('#', pick(&["x", "y", "z"]))
            )
        };
        let [a, b, c, d] = [(); 4].map(|()| entry());
        let metric = format!("metric g = {a}*dx^2 + {b}*(dy + {d}*dx)^2 + {c}*y*dz^2");
        let source =
            format!("param k\nmanifold M dim 3\nchart X on M: x, y, z\n{metric}{IDENTITIES}");
        super::check(&metric, &source);
    }
}
