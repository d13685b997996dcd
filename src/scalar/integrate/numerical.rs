//! Numerical integrals of scalars, and the refusal of those that do not settle.

use num_complex::Complex64;
use smallvec::SmallVec;

use super::cubature::{self, Estimate, Trouble};
use super::wide::Wide;
use super::{Integral, divergence, range};
use crate::scalar::{Ball, Error, Kernel, Numeric, Result, Scalar, Sign, Variable, samples};

/// A product rule has too many nodes beyond this.
const MOST_AXES: usize = 8;

/// An axis with numerical bounds.
struct Side(Option<f64>, Option<f64>);

impl Side {
    /// The place that `t` in (0, 1) stands for, and its derivative.
    fn place(&self, t: f64) -> (f64, f64) {
        let rest = 1.0 - t;
        match *self {
            Self(Some(lower), Some(upper)) => (lower * rest + upper * t, upper - lower),
            Self(Some(lower), None) => (lower + t / rest, rest.powi(-2)),
            Self(None, Some(upper)) => (upper - rest / t, t.powi(-2)),
            Self(None, None) => (
                (rest.recip() - t.recip()) / 4.0,
                (rest.powi(-2) + t.powi(-2)) / 4.0,
            ),
        }
    }
}

/// Refuses a rational function whose denominator is seen to take both signs.
fn check_poles(integrand: &Scalar, axes: &[Variable]) -> Result<()> {
    let is_plain = |v: &Variable| matches!(v.kernel(), Kernel::Symbol(_) | Kernel::Pi);
    if !integrand.variables().iter().all(is_plain) {
        return Ok(());
    }
    for (divisor, _) in integrand.denominator_factors() {
        let divisor = Scalar::from(divisor);
        let signs: Vec<_> = samples(std::slice::from_ref(&divisor))
            .map(|v| v[0].sign())
            .collect();
        if signs.contains(&Some(Sign::POSITIVE)) && signs.contains(&Some(Sign::NEGATIVE)) {
            return Err(divergence(divisor.symbols()[0].name(), axes));
        }
    }
    Ok(())
}

/// The integral at these values of the parameters.
fn estimate(
    integrand: &Scalar,
    axes: &[Variable],
    parameters: &[Variable],
    values: &[f64],
    tolerance: f64,
) -> Result<Estimate> {
    if axes.len() > MOST_AXES {
        let message =
            format!("no closed form was found, and quadrature takes at most {MOST_AXES} variables");
        return Err(Error::new(message).help("integrate over some of the variables first"));
    }
    let bound = |bound: &Scalar| {
        let value = Numeric::new(std::slice::from_ref(bound), parameters)?.at::<Wide>(values);
        Result::Ok(value[0].narrowed().re)
    };
    let side = |&axis: &Variable| {
        let [lower, upper] = range(axis)
            .ends()
            .map(|end| end.point.map(bound).transpose());
        Ok(Side(lower?, upper?))
    };
    let sides: Vec<Side> = axes.iter().map(side).collect::<Result<_>>()?;
    let compiled = Numeric::new(
        std::slice::from_ref(integrand),
        &[axes, parameters].concat(),
    )?;
    let function = |unit: &[f64]| {
        let mut point: SmallVec<[f64; 8]> = SmallVec::new();
        let mut jacobian = 1.0;
        for (side, &t) in sides.iter().zip(unit) {
            let (place, slope) = side.place(t);
            point.push(place);
            jacobian *= slope;
        }
        point.extend_from_slice(values);
        let plain = compiled.at::<f64>(&point)[0];
        if plain.is_normal() {
            Complex64::from(plain * jacobian)
        } else {
            compiled.at::<Wide>(&point)[0].narrowed() * jacobian
        }
    };
    let describe = |unit: Vec<f64>| {
        let places =
            axes.iter()
                .zip(&sides)
                .zip(unit)
                .map(|((axis, side), t)| match side.place(t).0 {
                    far if far.abs() > 1e6 => format!("{} = {}", axis.name(), far * f64::INFINITY),
                    near => format!("{} = {}", axis.name(), (near * 1e4).round() / 1e4 + 0.0),
                });
        places.collect::<Vec<_>>().join(", ")
    };
    let help = "integrate over a part of the range that keeps clear of it";
    let estimate = cubature::integrate(axes.len(), tolerance, function).map_err(|trouble| {
        Error::new(match trouble {
            Trouble::Undefined(at) => format!(
                "the integrand is undefined or too large near {}",
                describe(at)
            ),
            Trouble::Singular(at) => format!("the integral seems to diverge near {}", describe(at)),
        })
        .help(help)
    })?;
    let acceptable = if axes.len() < 4 { 1e-4 } else { 1e-2 };
    if estimate.error < acceptable * estimate.mass {
        return Ok(estimate);
    }
    Err(
        Error::new("the quadrature does not settle: the integral may not converge absolutely")
            .help("look for poles and slow decay, or integrate over a smaller range"),
    )
}

pub(super) fn integrate(integrand: &Scalar, axes: &[Variable]) -> Result<Integral> {
    check_poles(integrand, axes)?;
    // A finite axis that the integrand does not depend on gives only its length.
    let (mut integrand, mut needed) = (integrand.clone(), Vec::new());
    for &axis in axes {
        match range(axis).bounds().collect::<Vec<_>>()[..] {
            [lower, upper] if !integrand.depends_on(axis) => {
                integrand = integrand * (upper - lower)
            }
            _ => needed.push(axis),
        }
    }
    let tolerance = [1e-12, 1e-12, 1e-11, 1e-9]
        .get(needed.len())
        .unwrap_or(&1e-7);
    let Estimate { value, error, .. } = estimate(&integrand, &needed, &[], &[], *tolerance)?;
    Ok(Integral::Numerical {
        real: value.re,
        imaginary: if integrand.is_real() { 0.0 } else { value.im },
        error,
    })
}

/// Refuses an integral that quadrature does not find absolutely convergent, at one sample of
/// the parameters.
pub(super) fn check_convergence(
    integrand: &Scalar,
    axes: &[Variable],
    parameters: &[Variable],
) -> Result<()> {
    let symbols: Vec<Scalar> = parameters.iter().map(|&symbol| symbol.into()).collect();
    let values: Option<Vec<f64>> =
        samples(&symbols).find_map(|values| values.iter().map(Ball::real).collect());
    let values = values.ok_or_else(|| {
        Error::new("it is undecided whether this integral converges absolutely")
            .help("give the parameters values with subs")
    })?;
    estimate(integrand, axes, parameters, &values, 1e-6).map(drop)
}
