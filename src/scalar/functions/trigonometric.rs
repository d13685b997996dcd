//! Sines and cosines, expanded by the addition theorems into those of atoms.

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;

use super::exponential::Term;
use crate::scalar::{InverseTrig, Kernel, Rational, Scalar, Sum, Wave};

/// The largest numerator or denominator of a multiple of an atom that is expanded.
const LARGEST_MULTIPLE: u32 = 48;
/// The most terms that the addition theorems may produce for one angle.
const LARGEST_EXPANSION: usize = 400;

/// The cosine and sine of one angle.
#[derive(Clone)]
pub(in crate::scalar) struct Turn {
    pub cosine: Scalar,
    pub sine: Scalar,
}

impl Turn {
    fn none() -> Self {
        Self {
            cosine: Scalar::one(),
            sine: Scalar::zero(),
        }
    }

    pub(in crate::scalar) fn by(angle: &Scalar) -> Self {
        let (exact, mut terms): (Vec<_>, Vec<_>) = angle
            .terms()
            .into_iter()
            .partition(|term| term.atom.same_as(&Scalar::pi()));
        let degree = |term: &Term| {
            let multiple = usize::try_from(term.multiple.numerator().unsigned_abs());
            multiple
                .ok()
                .filter(|&multiple| multiple <= LARGEST_MULTIPLE as usize)
                .unwrap_or(1)
        };
        let size = terms
            .iter()
            .fold(1usize, |size, term| size.saturating_mul(degree(term) + 1));
        if size > LARGEST_EXPANSION {
            let whole: Scalar = terms
                .iter()
                .map(|term| term.atom.scaled(&term.multiple))
                .sum();
            let multiple = whole.coefficient().clone();
            terms = vec![Term {
                atom: whole.scaled(&(Rational::ONE / &multiple)),
                multiple,
            }];
        }
        let exact = exact.iter().map(|term| Self::of_pi_times(&term.multiple));
        exact
            .chain(terms.iter().map(Self::of_term))
            .fold(Self::none(), |all, turn| all.then(&turn))
    }

    fn then(&self, other: &Self) -> Self {
        let mut cosine = Sum::new();
        cosine.add_product(1, &self.cosine, &other.cosine);
        cosine.add_product(-1, &self.sine, &other.sine);
        let sine = Scalar::dot([(&self.sine, &other.cosine), (&self.cosine, &other.sine)]);
        Self {
            cosine: cosine.finish(),
            sine,
        }
    }

    pub(in crate::scalar) fn times(&self, count: i64) -> Self {
        match count {
            0 => Self::none(),
            1 => self.clone(),
            ..0 => Self {
                cosine: self.cosine.clone(),
                sine: -&self.sine,
            }
            .times(-count),
            _ => self
                .then(self)
                .times(count / 2)
                .then(&self.times(count % 2)),
        }
    }

    fn of_term(term: &Term) -> Self {
        if let Some(rapidity) = term.over_imaginary_unit() {
            let rapidity = rapidity.scaled(&term.multiple);
            return Self {
                cosine: rapidity.cosh(),
                sine: Scalar::imaginary_unit() * rapidity.sinh(),
            };
        }
        let (kernel, times) = term.kernel(Wave::Cos, LARGEST_MULTIPLE);
        let closed = match &kernel {
            Kernel::Wave { atom, parts: 1, .. } => Self::of_inverse(atom),
            Kernel::Wave { atom, parts: 2, .. } => Self::of_inverse(atom).and_then(Self::halved),
            _ => None,
        };
        let turn = closed.unwrap_or_else(|| {
            let pair = kernel
                .variable()
                .cosine_and_sine()
                .expect("the kernel is a cosine");
            Self {
                cosine: pair[0].into(),
                sine: pair[1].into(),
            }
        });
        turn.times(times)
    }

    /// The turn by an inverse trigonometric kernel.
    fn of_inverse(angle: &Scalar) -> Option<Self> {
        let complement = |value: &Scalar| (Scalar::one() - value.squared()).sqrt();
        let towards = |x: &Scalar, y: &Scalar| {
            let scale = (x.squared() + y.squared()).sqrt().inverse().ok()?;
            Some(Self {
                cosine: x * &scale,
                sine: y * scale,
            })
        };
        match angle.as_variable()?.kernel() {
            Kernel::InverseTrig(InverseTrig::Asin, sine) => Some(Self {
                cosine: complement(sine),
                sine: Scalar::clone(sine),
            }),
            Kernel::InverseTrig(InverseTrig::Acos, cosine) => Some(Self {
                cosine: Scalar::clone(cosine),
                sine: complement(cosine),
            }),
            Kernel::InverseTrig(InverseTrig::Atan, tangent) => towards(&Scalar::one(), tangent),
            Kernel::Atan2 { y, x } => towards(x, y),
            _ => None,
        }
    }

    /// Half of an angle between −π and π.
    fn halved(self) -> Option<Self> {
        let half = Scalar::ratio(1, 2);
        let cosine = ((Scalar::one() + self.cosine) * &half).sqrt();
        Some(Self {
            sine: (self.sine * half).divide(&cosine).ok()?,
            cosine,
        })
    }

    fn of_pi_times(multiple: &Rational) -> Self {
        let halves = multiple * IBig::from(2);
        let quarter_turns = halves.floor();
        let rest = (halves - Rational::from(quarter_turns.clone())) / Rational::from(2);
        let quarter = Self {
            cosine: Scalar::zero(),
            sine: Scalar::one(),
        };
        let quarters = quarter.times((quarter_turns % 4i8).into());
        let root = |value: i64| Scalar::from(value).sqrt();
        let times = i64::try_from(rest.numerator()).unwrap_or(0);
        let quarter_of = |value: Scalar| value * Scalar::ratio(1, 4);
        let acute = match u32::try_from(rest.denominator()) {
            Ok(1) => Self::none(),
            Ok(parts @ (3 | 4 | 6 | 12)) => {
                let (cosine, sine) = (quarter_of(root(6) + root(2)), quarter_of(root(6) - root(2)));
                Self { cosine, sine }.times(times * i64::from(12 / parts))
            }
            Ok(parts @ (5 | 10)) => {
                let cosine = quarter_of((Scalar::from(10) + root(20)).sqrt());
                let sine = quarter_of(root(5) - Scalar::one());
                Self { cosine, sine }.times(times * i64::from(10 / parts))
            }
            Ok(8) => {
                let cosine = (Scalar::from(2) + root(2)).sqrt() * Scalar::ratio(1, 2);
                Self {
                    sine: &cosine * (root(2) - Scalar::one()),
                    cosine,
                }
                .times(times)
            }
            _ => Self::of_term(&Term {
                multiple: rest,
                atom: Scalar::pi(),
            }),
        };
        quarters.then(&acute)
    }
}

impl Scalar {
    pub(crate) fn cos(&self) -> Self {
        Turn::by(self).cosine
    }

    pub(crate) fn sin(&self) -> Self {
        Turn::by(self).sine
    }
}
