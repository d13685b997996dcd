//! Principal roots and absolute values. A factor leaves a root only if its sign is known.

use dashu_int::IBig;
use dashu_int::ops::{Abs, UnsignedAbs};

use crate::poly::Poly;
use crate::poly::factor::factor_integer;
use crate::scalar::{Kernel, Rational, Scalar, Wave};

/// `± magnitude · ∏ non_negative · ∏ other`, where each base is a polynomial.
pub(super) struct SignedFactors {
    pub is_negated: bool,
    pub magnitude: Rational,
    pub non_negative: Vec<(Scalar, i32)>,
    /// Bases of unknown sign, and complex ones.
    pub other: Vec<(Scalar, i32)>,
}

impl SignedFactors {
    fn push(&mut self, base: Scalar, exponent: i32) {
        let content = base.coefficient().clone();
        let base = base.scaled(&(Rational::ONE / &content));
        self.push_rational(&content, exponent);
        let sign = base.sign();
        if base.is_one() {
        } else if sign.is_non_negative() {
            self.non_negative.push((base, exponent));
        } else if sign.is_definite() {
            self.push_rational(&Rational::NEG_ONE, exponent);
            self.non_negative.push((-base, exponent));
        } else {
            self.other.push((base, exponent));
        }
    }

    fn push_rational(&mut self, value: &Rational, exponent: i32) {
        self.is_negated ^= *value < Rational::ZERO && exponent % 2 != 0;
        let power = Scalar::from(value.clone().abs()).pow(exponent.into());
        self.magnitude *= power.expect("a content is not zero").coefficient();
    }

    /// Joins each complex base with its conjugate, as far as both occur.
    fn pair_conjugates(&mut self) {
        for first in 0..self.other.len() {
            let (base, exponent) = self.other[first].clone();
            if base.has_real_kernels() {
                continue;
            }
            let conjugate = base.conjugate();
            let is_partner = |(other, own): &(Scalar, i32)| {
                own.signum() * exponent.signum() == 1
                    && (other.same_as(&conjugate) || other.same_as(&-&conjugate))
            };
            let Some(offset) = self.other[first + 1..].iter().position(is_partner) else {
                continue;
            };
            let partner = &mut self.other[first + 1 + offset];
            let shared = exponent.signum() * exponent.abs().min(partner.1.abs());
            partner.1 -= shared;
            self.is_negated ^= !partner.0.same_as(&conjugate) && shared % 2 != 0;
            self.other[first].1 -= shared;
            let norm = base * conjugate;
            let content = norm.coefficient().clone().abs();
            self.push_rational(&content, shared);
            if norm.as_rational().is_none() {
                self.non_negative
                    .push((norm.scaled(&(Rational::ONE / content)), shared));
            }
        }
        self.other.retain(|(_, exponent)| *exponent != 0);
    }
}

impl Scalar {
    /// The factors of a non-zero scalar, sorted by what is known of their signs.
    pub(super) fn signed_factors(&self) -> SignedFactors {
        let factored = self.coarsened().factored();
        let mut signed = SignedFactors {
            is_negated: false,
            magnitude: Rational::ONE,
            non_negative: Vec::new(),
            other: Vec::new(),
        };
        signed.push_rational(&factored.coefficient, 1);
        for (piece, exponent) in factored.pieces {
            let base = Self::from(piece);
            match base.as_square() {
                Some((scale, root)) => {
                    signed.push(scale, exponent);
                    signed.push(root, 2 * exponent);
                }
                None => signed.push(base, exponent),
            }
        }
        signed.pair_conjugates();
        signed
    }

    /// Writes a polynomial as `scale · root²` with a rational scale, where a rule hides the
    /// square: `1 + cos θ`, or `3 + 2√2`.
    fn as_square(&self) -> Option<(Self, Self)> {
        let one = Self::one();
        if let [variable] = self.variables()[..]
            && let Some((Wave::Cos, angle)) = variable.wave()
        {
            let (half, cosine) = (angle * Self::ratio(1, 2), Self::from(variable));
            if self.same_as(&(&cosine + &one)) {
                return Some((2.into(), half.cos()));
            }
            return self
                .same_as(&(cosine - one))
                .then(|| ((-2).into(), half.sin()));
        }
        // If a + b·w = k·(x + y·w)², then a ± √(a² − b²w²) = 2k·x² for one sign.
        let kernel = self
            .algebraic_kernel()
            .filter(|kernel| kernel.entry().is_real)?;
        let [free, linear] = &self.coefficients_in(kernel)?[..] else {
            return None;
        };
        let rule = kernel
            .entry()
            .rule
            .as_ref()
            .filter(|rule| rule.degree == 2)?;
        if free.is_zero() || self.size() > 200 {
            return None;
        }
        let norm = free.squared() - linear.squared() * Self::from(rule.value.clone());
        let (scale, root) = norm.as_scaled_square()?;
        let root = root * rational_square_root(&scale)?;
        [free + &root, free - &root].into_iter().find_map(|twice| {
            let (scale, x) = twice.as_scaled_square()?;
            let scale = Self::from(scale) * Self::ratio(1, 2);
            let y = linear.divide(&(&scale * &x * Self::from(2))).ok()?;
            let root = x + y * Self::from(kernel);
            (root.denominator_factors().is_empty() && self.same_as(&(&scale * root.squared())))
                .then_some((scale, root))
        })
    }

    /// Writes a non-zero scalar as `rational · root²`, if its factors show that it is one.
    fn as_scaled_square(&self) -> Option<(Rational, Self)> {
        let factored = self.factored();
        if self.is_zero()
            || factored
                .pieces
                .iter()
                .any(|(_, exponent)| exponent % 2 != 0)
        {
            return None;
        }
        let halves = factored.pieces.into_iter();
        let halves =
            halves.map(|(piece, exponent)| Self::from(piece).pow((exponent / 2).into()).ok());
        Some((factored.coefficient, halves.product::<Option<Self>>()?))
    }

    pub(crate) fn sqrt(&self) -> Self {
        self.root(2)
    }

    /// The principal root of the given index.
    pub(crate) fn root(&self, index: u32) -> Self {
        if self.is_zero() || index == 1 {
            return self.clone();
        }
        let signed = self.signed_factors();
        let mut roots = Vec::new();
        let (above, below) = signed.magnitude.into_parts();
        for (integer, sign) in [(above.unsigned_abs(), 1), (below, -1)] {
            for (prime, exponent) in factor_integer(&integer) {
                roots.push(power_of_factor(
                    &IBig::from(prime).into(),
                    sign * exponent as i32,
                    index,
                ));
            }
        }
        roots.extend(
            signed
                .non_negative
                .iter()
                .map(|(base, e)| power_of_factor(base, *e, index)),
        );
        let mut rest = Self::from(if signed.is_negated { -1 } else { 1 });
        for (base, exponent) in signed.other {
            // A real factor stays inside once if its exponent is odd; a complex one stays whole,
            // with a positive multiple of its denominator moved outside.
            if base.is_real() {
                let inside = exponent.rem_euclid(2);
                roots.push(power_of_factor(
                    &abs_of_factor(&base),
                    exponent - inside,
                    index,
                ));
                rest = rest * base.power(inside as usize);
            } else if exponent > 0 {
                rest = rest * base.power(exponent as usize);
            } else {
                let conjugate = base.conjugate();
                roots.push(
                    (&base * &conjugate)
                        .root(index)
                        .pow(exponent.into())
                        .expect("the base was a divisor already"),
                );
                rest = rest * conjugate.power(exponent.unsigned_abs() as usize);
            }
        }
        roots.push(root_of_rest(&rest, index));
        roots.into_iter().product()
    }

    pub(crate) fn abs(&self) -> Self {
        if let Some(value) = self.as_rational() {
            return value.clone().abs().into();
        }
        let sign = self.sign();
        if sign.is_definite() {
            return if sign.is_non_negative() {
                self.clone()
            } else {
                -self
            };
        }
        let signed = self.signed_factors();
        let moduli = signed.other.iter().map(|(base, exponent)| {
            let modulus = if base.is_real() {
                abs_of_factor(base)
            } else {
                let norm = base * base.conjugate();
                if norm.sign().is_non_negative() {
                    norm.sqrt()
                } else {
                    power_of_factor(&norm, 1, 2)
                }
            };
            (modulus, *exponent)
        });
        let powers = signed.non_negative.iter().cloned().chain(moduli);
        let product: Self = powers
            .map(|(base, exponent)| power_of_factor(&base, exponent, 1))
            .product();
        product.scaled(&signed.magnitude)
    }
}

fn rational_square_root(value: &Rational) -> Option<Scalar> {
    Some(Scalar::from(value.clone()).sqrt()).filter(|root| root.as_rational().is_some())
}

fn abs_of_factor(base: &Scalar) -> Scalar {
    Kernel::Abs(base.canonical()).scalar()
}

/// `base^(exponent/index)` for a non-negative polynomial.
fn power_of_factor(base: &Scalar, exponent: i32, index: u32) -> Scalar {
    let power = Rational::from_parts(exponent.into(), index.into());
    let times = i64::try_from(power.numerator()).expect("it divides the exponent");
    let index = u32::try_from(power.denominator()).expect("it divides the index");
    let variable = base.as_variable();
    let root = match (
        variable.map(|v| v.kernel()),
        variable.and_then(|v| v.wave()),
    ) {
        _ if index == 1 => base.clone(),
        (_, Some((Wave::Exp, exponent))) => (exponent * Scalar::ratio(1, index.into())).exp(),
        (
            Some(Kernel::Root {
                radicand,
                index: inner,
            }),
            _,
        ) => {
            crate::scalar::normal::form::check_power(index as usize * *inner as usize);
            Kernel::Root {
                radicand: radicand.clone(),
                index: index * inner,
            }
            .scalar()
        }
        _ => Kernel::Root {
            radicand: base.canonical(),
            index,
        }
        .scalar(),
    };
    root.pow(times)
        .expect("a base with a negative exponent was a divisor already")
}

/// The principal root of a polynomial about whose sign nothing helps.
fn root_of_rest(rest: &Scalar, index: u32) -> Scalar {
    let unit = Scalar::imaginary_unit();
    let quarter_turns = [
        (0, Scalar::one()),
        (2, (-1).into()),
        (-1, -&unit),
        (1, unit.clone()),
    ];
    if let Some((turns, _)) = quarter_turns.iter().find(|(_, value)| value.same_as(rest)) {
        return (unit * Scalar::pi() * Scalar::ratio(*turns, 2 * u64::from(index))).exp();
    }
    let (above, below): (Poly, Poly) = rest.canonical().as_fraction();
    let scale = Scalar::from(below);
    let radicand = Scalar::from(above) * scale.power(index as usize - 1);
    let root = Kernel::Root {
        radicand: radicand.canonical(),
        index,
    }
    .scalar();
    root.divide(&scale).expect("a denominator is not zero")
}
