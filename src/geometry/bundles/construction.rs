//! What each construction of bundles does to names, changes of frame, metrics and connection forms.

use std::collections::BTreeMap;

use crate::algebra::classes::class::FibreField;
use crate::algebra::linear::blade::Blade;
use crate::algebra::linear::matrix::Matrix;
use crate::geometry::fields::exterior;
use crate::geometry::fields::form_matrix::FormMatrix;
use crate::geometry::{
    Atlas, Exterior, Form, Frame, Functor, Located, Metric, Parity, Place, Slot, Tensor, Variance,
};
use crate::scalar::{Error, Result, Scalar, Sum, Truth};

/// The ascending words of a length in so many letters; strictly ascending unless `repeats`.
fn words(letters: usize, length: usize, repeats: bool) -> Vec<Vec<usize>> {
    (0..length).fold(vec![Vec::new()], |words, done| {
        let longer = |word: Vec<usize>| {
            let start = word.last().map_or(0, |last| last + usize::from(!repeats));
            let end = if repeats {
                letters
            } else {
                letters + done + 1 - length
            };
            (start..end).map(move |letter| [&word[..], &[letter]].concat())
        };
        words.into_iter().flat_map(longer).collect()
    })
}

/// Inserts a letter into an ascending word, from the right. `None` if the product is zero.
fn append(word: &[usize], letter: usize, repeats: bool) -> Option<(i64, Vec<usize>)> {
    let place = word.partition_point(|&other| other <= letter);
    let sign = if repeats || (word.len() - place).is_multiple_of(2) {
        1
    } else {
        -1
    };
    (repeats || !word.contains(&letter))
        .then(|| (sign, [&word[..place], &[letter], &word[place..]].concat()))
}

fn block_diagonal(blocks: &[Matrix]) -> Matrix {
    let size = blocks.iter().map(Matrix::rows).sum();
    let (mut result, mut offset) = (Matrix::from_fn(size, size, |_, _| Scalar::zero()), 0);
    for block in blocks {
        for (place, entry) in block.entries().iter().enumerate() {
            result[(offset + place / block.rows(), offset + place % block.rows())] = entry.clone();
        }
        offset += block.rows();
    }
    result
}

fn kronecker(factors: &[Matrix]) -> Matrix {
    factors.iter().fold(Matrix::identity(1), |a, b| {
        let (size, inner) = (a.rows() * b.rows(), b.rows());
        Matrix::from_fn(size, size, |i, j| {
            &a[(i / inner, j / inner)] * &b[(i % inner, j % inner)]
        })
    })
}

/// The matrix on an exterior or symmetric power, where `factor(k, of)` acts on factor `k` of a
/// word, summed over the given choices of `of`.
fn on_power<'a>(
    size: usize,
    length: usize,
    repeats: bool,
    choices: usize,
    factor: impl Fn(usize, usize) -> &'a Matrix,
) -> Matrix {
    let basis = words(size, length, repeats);
    let image = |word: &Vec<usize>, choice: usize| {
        word.iter().enumerate().fold(
            BTreeMap::from([(Vec::new(), Scalar::one())]),
            |terms, (k, &letter)| {
                let mut sums: BTreeMap<Vec<usize>, Sum> = BTreeMap::new();
                for (done, value) in &terms {
                    for (new, weight) in factor(k, choice).column(letter).enumerate() {
                        if let Some((sign, longer)) = append(done, new, repeats) {
                            sums.entry(longer)
                                .or_default()
                                .add_product(sign, value, weight);
                        }
                    }
                }
                Sum::finish_map(sums)
            },
        )
    };
    let images: Vec<Vec<_>> = basis
        .iter()
        .map(|word| (0..choices).map(|choice| image(word, choice)).collect())
        .collect();
    Matrix::from_fn(basis.len(), basis.len(), |i, j| {
        images[j]
            .iter()
            .filter_map(|terms| terms.get(&basis[i]))
            .sum()
    })
}

/// The real matrix in the basis `e_1, I·e_1, e_2, …`.
fn realified(real: &Matrix, imaginary: &Matrix) -> Matrix {
    Matrix::from_fn(2 * real.rows(), 2 * real.rows(), |i, j| {
        match (i % 2, j % 2) {
            (1, 0) => imaginary[(i / 2, j / 2)].clone(),
            (0, 1) => -&imaginary[(i / 2, j / 2)],
            _ => real[(i / 2, j / 2)].clone(),
        }
    })
}

/// The block between the `@z`, of a matrix that does not mix them with the `@zbar`.
fn holomorphic_block(matrix: &Matrix, otherwise: &str) -> Result<Matrix> {
    let half = matrix.rows() / 2;
    let mixed = Matrix::from_fn(half, half, |i, j| matrix[(2 * i + 1, 2 * j)].vanishes());
    if Truth::all(mixed.into_entries()) != Truth::True {
        return Err(Error::new(otherwise));
    }
    Ok(Matrix::from_fn(half, half, |i, j| {
        matrix[(2 * i, 2 * j)].clone()
    }))
}

impl Functor {
    /// The names that index the induced frame.
    pub(in crate::geometry) fn members(&self, parts: Vec<Vec<String>>) -> Vec<String> {
        let joined = |length, repeats| {
            let words = words(parts[0].len(), length, repeats).into_iter();
            words
                .map(|word| {
                    word.iter()
                        .map(|&letter| &*parts[0][letter])
                        .collect::<Vec<_>>()
                        .join("_")
                })
                .collect()
        };
        match self {
            Self::DirectSum => {
                let mut names: Vec<String> = Vec::new();
                for mut name in parts.concat() {
                    while names.contains(&name) {
                        name.push('\'');
                    }
                    names.push(name);
                }
                names
            }
            Self::Tensor => parts[1..].iter().fold(parts[0].clone(), |left, right| {
                left.iter()
                    .flat_map(|a| right.iter().map(move |b| format!("{a}_{b}")))
                    .collect()
            }),
            Self::Exterior(0) | Self::Symmetric(0) => vec!["unit".into()],
            Self::Exterior(length) => joined(*length, false),
            Self::Symmetric(length) => joined(*length, true),
            Self::Realify => parts[0]
                .iter()
                .flat_map(|name| [name.clone(), format!("I{name}")])
                .collect(),
            Self::Holomorphic => parts[0].iter().step_by(2).cloned().collect(),
            _ => parts[0].clone(),
        }
    }

    /// The induced change of frame, or automorphism. For a pullback, the entries are pulled back
    /// already.
    pub(crate) fn of_group(&self, parts: &[Matrix]) -> Result<Matrix> {
        let first = &parts[0];
        Ok(match self {
            Self::Dual => first
                .inverse_or(|| Error::new("the matrix is singular"))?
                .transposed(),
            Self::Conjugate => first.map(Scalar::conjugate),
            Self::DirectSum => block_diagonal(parts),
            Self::Tensor => kronecker(parts),
            Self::Exterior(length) => on_power(first.rows(), *length, false, 1, |_, _| first),
            Self::Symmetric(length) => on_power(first.rows(), *length, true, 1, |_, _| first),
            Self::Realify => realified(
                &first.map(Scalar::real_part),
                &first.map(Scalar::imaginary_part),
            ),
            Self::Holomorphic => holomorphic_block(
                first,
                "the transition between these charts is not holomorphic",
            )?,
            Self::Complexify | Self::Pullback(_) => first.clone(),
        })
    }

    /// The derivative of [`Self::of_group`] at the identity, where it is complex-linear.
    fn of_algebra(&self, parts: &[Matrix]) -> Result<Matrix> {
        let identities: Vec<_> = parts
            .iter()
            .map(|part| Matrix::identity(part.rows()))
            .collect();
        let (first, size) = (&parts[0], parts[0].rows());
        let one_factor = |k: usize, choice: usize| if k == choice { first } else { &identities[0] };
        Ok(match self {
            Self::Dual => first.transposed().map(|entry| -entry),
            Self::Tensor => {
                let terms = (0..parts.len()).map(|k| {
                    kronecker(&[&identities[..k], &parts[k..=k], &identities[k + 1..]].concat())
                });
                let terms: Vec<_> = terms.collect();
                Matrix::from_fn(terms[0].rows(), terms[0].rows(), |i, j| {
                    terms.iter().map(|term| &term[(i, j)]).sum()
                })
            }
            Self::Exterior(length) => on_power(size, *length, false, *length, one_factor),
            Self::Symmetric(length) => on_power(size, *length, true, *length, one_factor),
            Self::Holomorphic => holomorphic_block(
                first,
                "this connection does not preserve the complex structure: the metric is not Kähler",
            )?,
            _ => self.of_group(parts)?,
        })
    }

    /// The induced matrix of connection or curvature forms, which are in the tangent frame `base`.
    pub(super) fn of_forms(
        &self,
        atlas: &Atlas,
        parts: &[&FormMatrix],
        base: &Frame,
    ) -> Result<FormMatrix> {
        let each = |change: &dyn Fn(Form) -> Result<Form>| {
            parts[0].try_map(|terms| {
                Ok(change(Form::new(base.clone(), terms.clone()))?
                    .terms()
                    .clone())
            })
        };
        let conjugate = || each(&|form| form.conjugate(atlas));
        match self {
            Self::Pullback(map) => each(&|form| map.pull_form(atlas, &form)),
            Self::Conjugate => conjugate(),
            Self::Realify => by_blade(&[parts[0], &conjugate()?], |pair| {
                let combine = |sign: i64, scale: Scalar| {
                    Matrix::from_fn(pair[0].rows(), pair[0].rows(), |i, j| {
                        (&pair[0][(i, j)] + &pair[1][(i, j)] * Scalar::from(sign)) * &scale
                    })
                };
                Ok(realified(
                    &combine(1, Scalar::ratio(1, 2)),
                    &combine(-1, Scalar::imaginary_unit() * Scalar::ratio(-1, 2)),
                ))
            }),
            _ => by_blade(parts, |coefficients| self.of_algebra(coefficients)),
        }
    }
}

/// Applies a linear map of matrices to the coefficients of each blade.
fn by_blade(
    parts: &[&FormMatrix],
    linear: impl Fn(&[Matrix]) -> Result<Matrix>,
) -> Result<FormMatrix> {
    let at = |blade: Blade| {
        linear(
            &parts
                .iter()
                .map(|part| part.coefficient(blade))
                .collect::<Vec<_>>(),
        )
    };
    let blades = parts
        .iter()
        .flat_map(|part| part.entries())
        .flat_map(Exterior::keys);
    let mut result = at(Blade::ONE)?.map(|_| Exterior::new());
    for &blade in blades.collect::<std::collections::BTreeSet<_>>() {
        for (form, value) in result
            .entries_mut()
            .iter_mut()
            .zip(at(blade)?.into_entries())
        {
            form.extend(
                exterior::constant(value)
                    .into_values()
                    .map(|value| (blade, value)),
            );
        }
    }
    Ok(result)
}

impl Metric {
    /// The metric that those on the parts induce on a built bundle.
    pub(crate) fn build(atlas: &Atlas, functor: &Functor, parts: &[Self]) -> Result<Self> {
        let (parts, chart) = match functor {
            Functor::Pullback(map) => (
                vec![parts[0].to(atlas, &Place::new(&map.to, []))?],
                map.from.clone(),
            ),
            _ => atlas
                .align(&parts.to_vec())
                .map(|parts| (parts.clone(), parts[0].chart().clone()))?,
        };
        let frame = Frame::induce(
            functor.clone(),
            parts.iter().map(|part| part.frame().clone()).collect(),
        )?;
        // A real metric enters a complex bundle as g(conj u, v).
        let hermitian = |part: &Self| match part.frame() {
            base if base.is_tangent() && frame.bundle().field() == FibreField::Complex => {
                Ok(base.conjugation(atlas)?.transposed().times(part.matrix()))
            }
            _ => Ok(part.matrix().clone()),
        };
        let matrices = parts.iter().map(hermitian).collect::<Result<Vec<_>>>()?;
        let mut matrix = match functor {
            Functor::Pullback(map) => matrices[0].try_map(|entry| map.pull(atlas, entry))?,
            _ => functor.of_group(&matrices)?,
        };
        if let Functor::Symmetric(length) = functor {
            // The permanent counts each matching of equal letters.
            for (row, word) in words(parts[0].frame().rank(), *length, true)
                .iter()
                .enumerate()
            {
                let repeats = word
                    .chunk_by(|a, b| a == b)
                    .flat_map(|run| 1..=run.len() as i64);
                let scale: Scalar = repeats.map(Scalar::from).product();
                (0..matrix.columns())
                    .for_each(|column| matrix[(row, column)] = &matrix[(row, column)] * &scale);
            }
        }
        Self::new(&frame, &chart, matrix)
    }
}

impl Tensor {
    /// The same field with each slot in a dual, tensor product or power written as slots in the
    /// parts: a section of `E⊗F` becomes a tensor with a slot in `E` and one in `F`.
    pub(crate) fn unpacked(&self, atlas: &Atlas) -> Result<Self> {
        let is_packed = |slot: &Slot| {
            let Frame::Induced(induced) = slot.frame.root() else {
                return false;
            };
            match induced.functor {
                Functor::Exterior(length) | Functor::Symmetric(length) => {
                    length > 0 && slot.variance == Variance::Upper
                }
                _ => matches!(induced.functor, Functor::Dual | Functor::Tensor),
            }
        };
        let Some(place) = self.slots().iter().position(is_packed) else {
            return Ok(self.clone());
        };
        let (slot, root) = (&self.slots()[place], self.slots()[place].frame.root());
        let Frame::Induced(induced) = root else {
            return Ok(self.clone());
        };
        let frames =
            std::iter::once(root.clone()).chain(self.slots().iter().map(|slot| slot.frame.clone()));
        let packed = self.to(atlas, &Place::new(self.chart(), frames))?;
        let element = |part: &Frame, variance, position| Self::basis(part, variance, position);
        let first = &induced.parts[0];
        let elements = (0..root.rank()).map(|mut position| match induced.functor {
            Functor::Dual => Ok(element(first, slot.variance.opposite(), position)),
            Functor::Exterior(length) | Functor::Symmetric(length) => {
                let repeats = matches!(induced.functor, Functor::Symmetric(_));
                let letters = words(first.rank(), length, repeats)
                    .swap_remove(position)
                    .into_iter();
                let mut factors = letters.map(|letter| element(first, Variance::Upper, letter));
                let head = factors.next().expect("the length is positive");
                let product =
                    factors.try_fold(head, |product, factor| product.product(&factor, &[]))?;
                let (parity, orders) = if repeats {
                    (Parity::Even, 1)
                } else {
                    (Parity::Odd, length as i64)
                };
                Ok(product
                    .symmetrized(&Vec::from_iter(0..length), parity)?
                    .scaled(&(1..=orders).map(Scalar::from).product()))
            }
            _ => {
                let mut factors = induced.parts.iter().rev().map(|part| {
                    let own = position % part.rank();
                    position /= part.rank();
                    element(part, slot.variance, own)
                });
                let tail = factors.next().expect("a product has a part");
                factors.try_fold(tail, |product, factor| factor.product(&product, &[]))
            }
        });
        let labels =
            (0..root.rank()).map(|position| element(root, slot.variance.opposite(), position));
        let terms = labels
            .zip(elements)
            .map(|(label, element)| Ok((1, element?.product(&label, &[])?)));
        let dictionary = Self::sum(&terms.collect::<Result<Vec<_>>>()?)?;
        let count = dictionary.slots().len() - 1;
        let expanded = packed.product(&dictionary, &[(place, count)])?;
        let rest = packed.slots().len() - 1;
        expanded
            .permuted(
                &(0..place)
                    .chain(rest..rest + count)
                    .chain(place..rest)
                    .collect::<Vec<_>>(),
            )
            .unpacked(atlas)
    }

    /// The section of a built bundle that sections of its parts make: their direct sum, or the
    /// same section seen in the complexified, conjugate or underlying real bundle.
    pub(crate) fn build_section(atlas: &Atlas, functor: &Functor, parts: &[Self]) -> Result<Self> {
        let parts = atlas.align(&parts.to_vec())?;
        if let Some(other) = parts
            .iter()
            .find(|part| !part.has_slots(&[Variance::Upper]))
        {
            return Err(Error::new(format!(
                "{} applies to sections, and this is a {}",
                functor.name(),
                other.describe()
            )));
        }
        let frame = Frame::induce(
            functor.clone(),
            parts
                .iter()
                .map(|part| part.slots()[0].frame.clone())
                .collect(),
        )?;
        let components = parts.iter().flat_map(Self::vector);
        let components: Vec<_> = match functor {
            Functor::DirectSum | Functor::Complexify => components.collect(),
            Functor::Realify => components
                .flat_map(|value| [value.real_part(), value.imaginary_part()])
                .collect(),
            Functor::Holomorphic => components.step_by(2).collect(),
            _ => {
                return Err(Error::new(format!(
                    "{} does not apply to a section",
                    functor.name()
                )));
            }
        };
        Ok(Self::from_vector(
            parts[0].chart(),
            Slot::upper(&frame),
            components,
        ))
    }
}
