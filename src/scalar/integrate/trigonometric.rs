//! Algebraic functions of the cosine and sine of one angle, by the substitutions of Bioche's rules.

use std::f64::consts::FRAC_PI_2;

use super::exponential::rate;
use super::line::Line;
use super::{Failure, Outcome, axis_like, range};
use crate::scalar::{Range, Scalar, Substitution, Variable, Wave};

/// The most pieces that a range is cut into.
const MOST_PIECES: i64 = 200;

#[derive(Clone, Copy, PartialEq)]
enum Change {
    Cosine,
    Sine,
    Tangent,
    HalfTangent,
}

impl Change {
    /// The new variable is monotone between the quarter turns `offset + k·period`.
    fn offset_and_period(self) -> (i64, i64) {
        match self {
            Self::Cosine => (0, 2),
            Self::Sine | Self::Tangent => (1, 2),
            Self::HalfTangent => (2, 4),
        }
    }

    /// The new variable at an angle; `None` where it is infinite.
    fn at(self, angle: &Scalar) -> Option<Scalar> {
        match self {
            Self::Cosine => Some(angle.cos()),
            Self::Sine => Some(angle.sin()),
            Self::Tangent => angle.sin().divide(&angle.cos()).ok(),
            Self::HalfTangent => Self::Tangent.at(&(angle * Scalar::ratio(1, 2))),
        }
    }
}

/// The angle `rate · axis` of an integrand, with its kernels and its range.
struct Angle {
    cosine: Variable,
    sine: Variable,
    rate: Scalar,
    ends: [Scalar; 2],
}

fn quarters(count: i64) -> Scalar {
    Scalar::pi() * Scalar::ratio(count, 2)
}

impl Angle {
    /// The one angle through which `value` depends on the axis.
    fn of(value: &Scalar, axis: Variable) -> Outcome<Self> {
        let kernels = value.kernels().into_iter().filter(|k| k.depends_on(axis));
        let pairs: Vec<_> = kernels.filter_map(Variable::cosine_and_sine).collect();
        let first = pairs
            .first()
            .filter(|first| pairs.iter().all(|pair| pair == *first));
        let &[cosine, sine] = first.ok_or(Failure::NoRule)?;
        let (
            Some((Wave::Cos, argument)),
            Range {
                lower: Some(lower),
                upper: Some(upper),
            },
        ) = (cosine.wave(), range(axis))
        else {
            return Err(Failure::NoRule);
        };
        let (rate, rising) = rate(&argument, axis)?;
        let ends = if rising {
            [lower, upper]
        } else {
            [upper, lower]
        }
        .map(|end| end * &rate);
        Ok(Self {
            cosine,
            sine,
            rate,
            ends,
        })
    }

    /// The last cut `offset + k·period` at or before the range, and the first at or after it.
    fn enclosing(&self, (offset, period): (i64, i64)) -> Outcome<(i64, i64)> {
        let cuts = |end: &Scalar| {
            let estimate = end
                .approximate()
                .and_then(|ball| ball.real())
                .unwrap_or(0.0);
            let near = (estimate / FRAC_PI_2).clamp(-1e15, 1e15) as i64 / period;
            (near - 4..=near + 4).map(move |k| offset + k * period)
        };
        let [lower, upper] = &self.ends;
        let first = cuts(lower).rfind(|&cut| (lower - quarters(cut)).sign().is_non_negative());
        let last = cuts(upper).find(|&cut| (quarters(cut) - upper).sign().is_non_negative());
        let (first, last) = first.zip(last).ok_or(Failure::Undecided)?;
        if last - first > MOST_PIECES * period {
            return Err(Failure::NoRule);
        }
        let inside = |cut: i64| {
            (quarters(cut) - lower).sign().is_non_negative()
                && (upper - quarters(cut)).sign().is_non_negative()
        };
        if last - first > period && !(inside(first + period) && inside(last - period)) {
            return Err(Failure::Undecided);
        }
        Ok((first, last))
    }

    /// `value` with the signs of the cosine and the sine multiplied by these.
    fn reflected(&self, value: &Scalar, signs: [i64; 2]) -> Outcome {
        let kernels = [self.cosine, self.sine].into_iter().zip(signs);
        let images =
            kernels.map(|(kernel, sign)| (kernel, Scalar::from(kernel) * Scalar::from(sign)));
        Ok(Substitution::new(images).apply(value)?)
    }

    /// The change of variable that the symmetries of `value` allow.
    fn change_for(&self, value: &Scalar) -> Outcome<Change> {
        Ok(if self.reflected(value, [1, -1])?.same_as(&-value) {
            Change::Cosine
        } else if self.reflected(value, [-1, 1])?.same_as(&-value) {
            Change::Sine
        } else if self.reflected(value, [-1, -1])?.same_as(value) {
            Change::Tangent
        } else {
            Change::HalfTangent
        })
    }

    /// `value` divided by the derivative of `new` in the angle, as a function of `new`.
    fn transformed(&self, value: &Scalar, change: Change, new: Variable) -> Outcome {
        let (t, one) = (Scalar::from(new), Scalar::one());
        let (cosine, sine) = (Scalar::from(self.cosine), Scalar::from(self.sine));
        let (sum, difference) = (&one + t.squared(), &one - t.squared());
        // By symmetry the roots below cancel, so their signs do not matter.
        let (value, images) = match change {
            Change::Cosine => (value.divide(&-sine)?, [t, difference.sqrt()]),
            Change::Sine => (value.divide(&cosine)?, [difference.sqrt(), t]),
            Change::Tangent => {
                let cosine = sum.sqrt().inverse()?;
                (value.divide(&sum)?, [cosine.clone(), t * cosine])
            }
            Change::HalfTangent => {
                let scale = sum.inverse()?;
                let twice = &scale * Scalar::from(2);
                (value * &twice, [difference * scale, t * twice])
            }
        };
        let images = [self.cosine, self.sine].into_iter().zip(images);
        Ok(Substitution::new(images).apply(&value)?)
    }

    fn integrate(&self, line: &Line, value: &Scalar) -> Outcome {
        let change = self.change_for(value)?;
        let (_, period) = change.offset_and_period();
        let (first, last) = self.enclosing(change.offset_and_period())?;
        let mut terms = Vec::new();
        for cut in (first..last).step_by(period as usize) {
            let start = if cut == first {
                self.ends[0].clone()
            } else {
                quarters(cut)
            };
            let end = if cut + period == last {
                self.ends[1].clone()
            } else {
                quarters(cut + period)
            };
            let falling = matches!(
                (change, cut.rem_euclid(4)),
                (Change::Cosine, 0) | (Change::Sine, 1)
            );
            let [lower, upper] =
                if falling { [end, start] } else { [start, end] }.map(|a| change.at(&a));
            let new = axis_like(line.axis, Range { lower, upper });
            let integrand = self.transformed(value, change, new)?;
            if integrand.depends_on(line.axis) {
                return Err(Failure::NoRule);
            }
            terms.push(line.then(&if falling { -integrand } else { integrand }, new)?);
        }
        Ok(terms.into_iter().sum::<Scalar>().divide(&self.rate.abs())?)
    }
}

pub(super) fn rational(line: &Line) -> Outcome {
    let (angle, whole) = (Angle::of(&line.integrand, line.axis)?, &line.integrand);
    let failure = match angle.integrate(line, whole) {
        Err(failure @ (Failure::NoRule | Failure::Undecided)) => failure,
        settled => return settled,
    };
    if angle.change_for(whole)? != Change::HalfTangent {
        return Err(failure);
    }
    // Each of these three parts has a symmetry, which halves the degree of its denominator.
    let half = Scalar::ratio(1, 2);
    let odd_in_sine = (whole - angle.reflected(whole, [1, -1])?) * &half;
    let rest = whole - &odd_in_sine;
    let odd_in_cosine = (&rest - angle.reflected(&rest, [-1, 1])?) * half;
    let parts = [odd_in_sine, rest - &odd_in_cosine, odd_in_cosine];
    let nonzero = parts.iter().filter(|part| !part.is_zero());
    let sum: Outcome = nonzero.map(|part| angle.integrate(line, part)).sum();
    sum.map_err(|_| failure)
}

/// The values of the axis at which the angle of `value` passes a quarter turn.
pub(super) fn quarter_turns(line: &Line, value: &Scalar) -> Outcome<Vec<Scalar>> {
    let angle = Angle::of(value, line.axis)?;
    let (first, last) = angle.enclosing((0, 1))?;
    if last - first < 2 || !angle.rate.sign().is_non_negative() {
        return Err(Failure::NoRule);
    }
    let cuts = (first + 1..last).map(|cut| Ok(quarters(cut).divide(&angle.rate)?));
    cuts.collect()
}
