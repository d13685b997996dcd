//! Families of kernels: `exp(x)` and `exp(x/2)`, `sin(x)` and `cos(x/3)`, `x^(1/2)` and `x^(1/3)`.
//!
//! A scalar holds one member of each family. Where two meet, both are written in a finer one.

use dashu_int::IBig;
use dashu_int::ops::Gcd;

use super::form::{Canonical, check_power};
use crate::poly::{Monomial, Poly};
use crate::scalar::functions::kernel::FINE;
use crate::scalar::functions::trigonometric::Turn;
use crate::scalar::{Kernel, Scalar, Substitution, Variable, Wave};

#[derive(Clone, Copy, PartialEq)]
enum Family {
    Exponential(&'static Canonical),
    Angle(&'static Canonical),
    Root(&'static Canonical),
}

impl Family {
    /// The family of a kernel, and how many parts the kernel cuts its base into.
    fn of(variable: Variable) -> Option<(Self, u32)> {
        Some(match variable.kernel() {
            Kernel::Wave {
                function: Wave::Exp,
                atom,
                parts,
            } => (Self::Exponential(atom), *parts),
            Kernel::Wave { atom, parts, .. } => (Self::Angle(atom), *parts),
            Kernel::Root { radicand, index } => (Self::Root(radicand), *index),
            _ => return None,
        })
    }
}

/// The kernel of the same function and base, with another number of parts.
fn member(variable: Variable, parts: u32) -> Variable {
    let mut kernel = variable.kernel().clone();
    if let Kernel::Wave { parts: own, .. } | Kernel::Root { index: own, .. } = &mut kernel {
        *own = parts;
    }
    kernel.variable()
}

impl Scalar {
    /// Restores the invariant that no two kernels are of one family.
    pub(in crate::scalar) fn refined(self) -> Self {
        let variables = self.variables().into_iter();
        let members: Vec<_> = variables
            .filter_map(|v| Some((v, Family::of(v)?)))
            .collect();
        let mut images = Vec::new();
        for &(variable, (family, parts)) in &members {
            let relatives = members.iter().filter(|(_, (other, _))| *other == family);
            let finest = relatives.fold(parts, |all, (_, (_, parts))| {
                let multiple = all as usize / all.gcd(*parts) as usize * *parts as usize;
                check_power(multiple);
                multiple as u32
            });
            if finest == parts {
                continue;
            }
            let (fine, times) = (member(variable, finest), finest / parts);
            let image = match fine.cosine_and_sine() {
                None => Poly::monomial(&[(fine, times)]).into(),
                Some([cosine, sine]) => {
                    let turn = Turn {
                        cosine: cosine.into(),
                        sine: sine.into(),
                    }
                    .times(times.into());
                    if fine == cosine {
                        turn.cosine
                    } else {
                        turn.sine
                    }
                }
            };
            images.push((variable, image));
        }
        if images.is_empty() {
            return self;
        }
        Substitution::outermost(images)
            .apply(&self)
            .expect("no factor vanishes in finer kernels")
    }

    /// The same function in the coarsest kernels that express it, halving angles only by twos.
    pub(crate) fn coarsened(&self) -> Self {
        if !self.traits().intersects(FINE) {
            return self.clone();
        }
        let mut fine = self
            .variables()
            .into_iter()
            .filter(|v| v.traits().intersects(FINE));
        let coarser = fine.find_map(|variable| {
            let (above, below) = self.as_fraction();
            let (above, below) = match variable.cosine_and_sine() {
                Some(pair) => double_angle(pair, above, below)?,
                None => deflate(variable, &above, &below)?,
            };
            Self::from(above).divide(&below.into()).ok()
        });
        coarser.map_or_else(|| self.clone(), |scalar| scalar.coarsened())
    }
}

/// Rewrites a fraction whose exponents of `variable` all share a divisor with its parts.
fn deflate(variable: Variable, above: &Poly, below: &Poly) -> Option<(Poly, Poly)> {
    let (_, parts) = Family::of(variable)?;
    let exponents = [above, below]
        .into_iter()
        .flat_map(|poly| poly.coefficients_in(variable));
    let step = exponents.fold(parts, |step, (exponent, _)| step.gcd(exponent));
    (step > 1).then(|| {
        let coarse = Poly::variable(member(variable, parts / step));
        (
            above.replace_power(variable, step, &coarse),
            below.replace_power(variable, step, &coarse),
        )
    })
}

/// Rewrites a fraction that is unchanged when its cosine and sine both change sign.
fn double_angle([cosine, sine]: [Variable; 2], above: Poly, below: Poly) -> Option<(Poly, Poly)> {
    let (_, parts) = Family::of(cosine).filter(|(_, parts)| parts % 2 == 0)?;
    let degree = |monomial: &Monomial, v| monomial.iter().find(|p| p.0 == v).map_or(0, |p| p.1);
    let terms = above.terms().chain(below.terms());
    let degrees: Vec<u32> = terms
        .map(|(m, _)| degree(&m, cosine) + degree(&m, sine))
        .collect();
    if degrees.iter().any(|degree| degree % 2 != degrees[0] % 2) {
        return None;
    }
    let highest = degrees.iter().max()?.div_ceil(2);
    let [whole_cosine, whole_sine] = [cosine, sine].map(|v| Poly::variable(member(v, parts / 2)));
    // 2 cos² = 1 + cos 2θ and 2 cos sin = sin 2θ.
    let square = &Poly::one() + &whole_cosine;
    let rewrite = |poly: Poly| {
        let mut sum = Poly::zero();
        for (sines, part) in poly.coefficients_in(sine) {
            for (cosines, part) in part.coefficients_in(cosine) {
                let pairs = (cosines + sines).div_ceil(2);
                let trigonometric = &square.pow(pairs - sines) * &whole_sine.pow(sines);
                let scale = IBig::ONE << (highest - pairs) as usize;
                sum = &sum + &(&part * &trigonometric).scaled(&scale);
            }
        }
        sum
    };
    Some((rewrite(above), rewrite(below)))
}
