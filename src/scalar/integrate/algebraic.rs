//! Roots of linear and quadratic polynomials, by substitutions that make them rational.

use super::line::Line;
use super::{Failure, Outcome, axis_like, range};
use crate::scalar::solve::univariate::Univariate;
use crate::scalar::{Kernel, Scalar, Variable};

/// A root kernel whose radicand is a polynomial in the axis, and not negative on its range.
struct Radical {
    kernel: Variable,
    radicand: Univariate,
    index: u32,
}

fn is_rising(slope: &Scalar) -> Outcome<bool> {
    let sign = Some(slope.sign()).filter(|sign| sign.is_definite() && !slope.is_zero());
    Ok(sign.ok_or(Failure::NoRule)?.is_non_negative())
}

pub(super) fn one_root(line: &Line) -> Outcome {
    let mut radicals = Vec::new();
    for kernel in line.integrand.kernels() {
        if let Kernel::Root { radicand, index } = kernel.kernel()
            && kernel.depends_on(line.axis)
        {
            let polynomial = Univariate::of(radicand, line.axis).ok_or(Failure::NoRule)?;
            if !is_non_negative(radicand, &polynomial, line.axis) {
                return Err(Failure::Undecided);
            }
            radicals.push(Radical {
                kernel,
                radicand: polynomial,
                index: *index,
            });
        }
    }
    let degree: usize = radicals
        .iter()
        .map(|radical| radical.radicand.degree())
        .sum();
    match &radicals[..] {
        [only] if degree == 1 => return linear(line, only),
        _ if degree != 2 || radicals.iter().any(|radical| radical.index != 2) => {
            return Err(Failure::NoRule);
        }
        _ => {}
    }
    let root: Scalar = radicals.iter().map(|r| Scalar::from(r.kernel)).product();
    let conic = Conic::of(root, line.axis)?;
    let by_euler = || match &radicals[..] {
        [first, second] => two_linear(line, first, second),
        _ => conic.by_euler(line, radicals[0].kernel),
    };
    match conic.by_parity(line) {
        Err(Failure::NoRule) => by_euler(),
        Err(Failure::Undecided) => by_euler().map_err(|_| Failure::Undecided),
        settled => settled,
    }
}

/// By the ranges, or by the values wherever a quadratic can have its minimum.
fn is_non_negative(radicand: &Scalar, polynomial: &Univariate, axis: Variable) -> bool {
    let holds_at = |place: &Scalar| polynomial.at(place).sign().is_non_negative();
    let [slope, curvature] = [1, 2].map(|power| polynomial.coefficient(power));
    let has_no_dip = || {
        let vertex = slope.divide(&(&curvature * Scalar::from(-2)));
        curvature.sign().is_non_positive() || vertex.is_ok_and(|vertex| holds_at(&vertex))
    };
    let ends = range(axis).ends().map(|end| end.point);
    radicand.sign().is_non_negative()
        || polynomial.degree() <= 2
            && ends.iter().all(|end| end.is_some_and(holds_at))
            && has_no_dip()
}

/// In the root itself.
fn linear(line: &Line, radical: &Radical) -> Outcome {
    let [constant, slope] = [0, 1].map(|power| radical.radicand.coefficient(power));
    let rising = is_rising(&slope)?;
    let inner = line.variable_for(&radical.radicand.at(&line.axis.into()), rising)?;
    let roots = range(inner).try_map(|bound| Outcome::Ok(bound.root(radical.index)))?;
    let new = axis_like(inner, roots);
    let place = (Scalar::from(new).power(radical.index as usize) - constant).divide(&slope)?;
    line.changed(new, &place, rising, &[(radical.kernel, new.into())])
}

/// In the quotient of the two roots.
fn two_linear(line: &Line, first: &Radical, second: &Radical) -> Outcome {
    let [[b, a], [d, c]] =
        [first, second].map(|r| [0, 1].map(|power| r.radicand.coefficient(power)));
    let rising = is_rising(&(&a * &d - &b * &c))?;
    let quotient = Scalar::from(first.kernel).divide(&second.kernel.into())?;
    let new = line.variable_for(&quotient, rising)?;
    let square = Scalar::from(new).squared();
    let place = (&square * d - b).divide(&(a - square * c))?;
    let root = second.radicand.at(&place).sqrt();
    let images = [
        (first.kernel, Scalar::from(new) * &root),
        (second.kernel, root),
    ];
    line.changed(new, &place, rising, &images)
}

/// `root² = leading · (x − centre)² + level`.
struct Conic {
    root: Scalar,
    leading: Scalar,
    centre: Scalar,
    level: Scalar,
}

impl Conic {
    fn of(root: Scalar, axis: Variable) -> Outcome<Self> {
        let radicand = Univariate::of(&root.squared(), axis).ok_or(Failure::NoRule)?;
        let leading = radicand.coefficient(2);
        let centre = radicand.coefficient(1).divide(&leading)? * Scalar::ratio(-1, 2);
        Ok(Self {
            level: radicand.at(&centre),
            root,
            leading,
            centre,
        })
    }

    /// `R(x)/root` with `R` even about the centre, in `t = (x − centre)/root`. This brings in no
    /// root of a constant, and needs no sign of the leading coefficient.
    fn by_parity(&self, line: &Line) -> Outcome {
        let rational = &line.integrand * &self.root;
        let offset = Scalar::from(line.axis) - &self.centre;
        let mirrored = rational.substitute(line.axis, &(&self.centre - &offset))?;
        if !rational.kernels_of(line.axis).is_empty() || !mirrored.same_as(&rational) {
            return Err(Failure::NoRule);
        }
        let rising = is_rising(&self.level)?;
        let new = line.variable_for(&offset.divide(&self.root)?, rising)?;
        let square = Scalar::from(new).squared();
        let scale = (Scalar::one() - &self.leading * &square).inverse()?;
        let centred = rational.substitute(line.axis, &(&self.centre + Scalar::from(line.axis)))?;
        let (above, below) = centred.as_fraction();
        let offset_squared = &self.level * square * &scale;
        let [above, below] = [above, below].map(|poly| {
            let all = Univariate::of_poly(&poly, line.axis);
            let even: Univariate = all.coefficients().iter().step_by(2).cloned().collect();
            even.at(&offset_squared)
        });
        let integrand = above.divide(&below)? * scale;
        line.then(&if rising { integrand } else { -integrand }, new)
    }

    /// Euler's substitutions: along the asymptote of a hyperbola, or from the top of an ellipse.
    fn by_euler(&self, line: &Line, kernel: Variable) -> Outcome {
        let offset = Scalar::from(line.axis) - &self.centre;
        if !is_rising(&self.leading)? {
            let top = self.level.sqrt();
            let new = line.variable_for(&offset.divide(&(&top + &self.root))?, true)?;
            let bend = &self.leading * Scalar::from(new).squared();
            let scale = top.divide(&(Scalar::one() - &bend))?;
            let place = &self.centre + Scalar::from(new) * &scale * Scalar::from(2);
            return line.changed(
                new,
                &place,
                true,
                &[(kernel, (Scalar::one() + bend) * scale)],
            );
        }
        // On the left of two branches, the mirror image keeps the new variable positive.
        let rising = is_rising(&self.level)? || is_rising(&offset)?;
        let slope = self.leading.sqrt() * Scalar::from(if rising { 1 } else { -1 });
        let new = line.variable_for(&(&self.root + &slope * offset), rising)?;
        let (t, half) = (Scalar::from(new), Scalar::ratio(1, 2));
        let reflected = self.level.divide(&t)?;
        let place = &self.centre + ((&t - &reflected) * &half).divide(&slope)?;
        line.changed(new, &place, rising, &[(kernel, (t + reflected) * half)])
    }
}
