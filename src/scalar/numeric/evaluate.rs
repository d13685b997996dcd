//! Floating-point values of scalars, and sample points of their domains.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::order::OrderBy;
use crate::poly::Poly;
use crate::scalar::functions::kind::KernelKind;
use crate::scalar::normal::canonical::Canonical;
use crate::scalar::{Ball, Error, InverseTrig, Kernel, Range, Result, Scalar, Variable, Wave};

/// A number type to evaluate in. With `is_real`, a function is undefined where it is not real.
pub(crate) trait Approximation: Copy {
    fn nearest(value: f64) -> Self;
    fn imaginary_unit() -> Self;
    fn plus(self, other: Self) -> Self;
    fn times(self, other: Self) -> Self;
    fn reciprocal(self) -> Self;
    fn wave(self, function: Wave) -> Self;
    fn log(self, is_real: bool) -> Self;
    fn root(self, index: u32, is_real: bool) -> Self;
    fn abs(self) -> Self;
    fn inverse_trig(self, function: InverseTrig) -> Self;
    fn atan2(self, x: Self) -> Self;

    fn power(self, exponent: i32) -> Self {
        match exponent {
            ..0 => self.reciprocal().power(-exponent),
            0 => Self::nearest(1.0),
            1 => self,
            _ if exponent % 2 == 0 => self.times(self).power(exponent / 2),
            _ => self.power(exponent - 1).times(self),
        }
    }
}

/// Plain real arithmetic: anything complex or undefined is NaN.
impl Approximation for f64 {
    fn nearest(value: f64) -> Self {
        value
    }

    fn imaginary_unit() -> Self {
        Self::NAN
    }

    fn plus(self, other: Self) -> Self {
        self + other
    }

    fn times(self, other: Self) -> Self {
        self * other
    }

    fn reciprocal(self) -> Self {
        self.recip()
    }

    fn wave(self, function: Wave) -> Self {
        match function {
            Wave::Exp => self.exp(),
            Wave::Cos => self.cos(),
            Wave::Sin => self.sin(),
        }
    }

    fn log(self, _: bool) -> Self {
        self.ln()
    }

    fn root(self, index: u32, _: bool) -> Self {
        if index == 2 {
            self.sqrt()
        } else {
            self.powf(Self::from(index).recip())
        }
    }

    fn abs(self) -> Self {
        self.abs()
    }

    fn inverse_trig(self, function: InverseTrig) -> Self {
        match function {
            InverseTrig::Asin => self.asin(),
            InverseTrig::Acos => self.acos(),
            InverseTrig::Atan => self.atan(),
        }
    }

    fn atan2(self, x: Self) -> Self {
        self.atan2(x)
    }
}

/// Terms as a coefficient and powers of slots.
type CompiledTerms = Vec<(f64, Vec<(usize, i32)>)>;

/// `coefficient · ∏ polynomial^exponent`.
struct Formula {
    coefficient: f64,
    factors: Vec<(CompiledTerms, i32)>,
}

impl Formula {
    fn value<T: Approximation>(&self, slots: &[T]) -> T {
        let term = |(coefficient, powers): &(f64, Vec<(usize, i32)>)| {
            let powers = powers
                .iter()
                .map(|&(slot, exponent)| slots[slot].power(exponent));
            powers.fold(T::nearest(*coefficient), T::times)
        };
        let factors = self.factors.iter().map(|(terms, exponent)| {
            terms
                .iter()
                .map(term)
                .fold(T::nearest(0.0), T::plus)
                .power(*exponent)
        });
        factors.fold(T::nearest(self.coefficient), T::times)
    }
}

/// Scalars compiled for evaluation at many points.
pub(crate) struct Numeric {
    /// The kernels in the slots after the inputs, each with its arguments.
    steps: Vec<(Variable, Vec<Formula>)>,
    outputs: Vec<Formula>,
}

impl Numeric {
    /// Fails if a symbol or unknown function is not among `inputs`. A complex coordinate may be
    /// given by its real and imaginary part.
    pub(crate) fn new(scalars: &[Scalar], inputs: &[Variable]) -> Result<Self> {
        let mut compiler = Compiler {
            slots: inputs
                .iter()
                .enumerate()
                .map(|(slot, &input)| (input, slot))
                .collect(),
            inputs: inputs.len(),
            steps: Vec::new(),
        };
        let outputs = scalars
            .iter()
            .map(|s| compiler.formula(s))
            .collect::<Result<_>>()?;
        Ok(Self {
            steps: compiler.steps,
            outputs,
        })
    }

    /// The value of each scalar, given one number per input.
    pub(crate) fn at<T: Approximation>(&self, point: &[f64]) -> Vec<T> {
        let mut slots: Vec<T> = Vec::with_capacity(point.len() + self.steps.len());
        slots.extend(point.iter().map(|&value| T::nearest(value)));
        self.after(slots)
    }

    /// The value of each scalar, given the inputs with their errors.
    fn after<T: Approximation>(&self, mut slots: Vec<T>) -> Vec<T> {
        for (variable, arguments) in &self.steps {
            let values: SmallVec<[T; 2]> = arguments
                .iter()
                .map(|argument| argument.value(&slots))
                .collect();
            let value = variable.kernel().value(&values, variable.entry().is_real);
            slots.push(value);
        }
        self.outputs
            .iter()
            .map(|output| output.value(&slots))
            .collect()
    }
}

struct Compiler {
    slots: FxHashMap<Variable, usize>,
    inputs: usize,
    steps: Vec<(Variable, Vec<Formula>)>,
}

impl Compiler {
    fn formula(&mut self, scalar: &Scalar) -> Result<Formula> {
        let mut factors = vec![(self.terms(scalar.numerator())?, 1)];
        for (factor, exponent) in scalar.factors() {
            factors.push((self.terms(&factor.poly)?, exponent));
        }
        Ok(Formula {
            coefficient: scalar.coefficient().to_f64().value(),
            factors,
        })
    }

    fn terms(&mut self, poly: &Poly) -> Result<CompiledTerms> {
        poly.variables()
            .into_iter()
            .try_for_each(|variable| self.define(variable))?;
        let terms = poly.terms().map(|(monomial, coefficient)| {
            let powers = monomial
                .iter()
                .map(|(v, exponent)| (self.slots[v], *exponent as i32));
            (coefficient.to_f64().value(), powers.collect())
        });
        Ok(terms.collect())
    }

    fn define(&mut self, variable: Variable) -> Result<()> {
        if self.slots.contains_key(&variable) {
            return Ok(());
        }
        let missing = |name: &str| {
            Error::new(format!("{name} has no numerical value"))
                .help(format!("give it one with subs(…, {name} = …)"))
        };
        let arguments = match variable.kernel() {
            Kernel::Symbol(symbol) if symbol.complex.is_some() => {
                vec![self.formula(&Scalar::from(variable).in_real_symbols())?]
            }
            Kernel::Symbol(symbol) => return Err(missing(&symbol.name)),
            Kernel::Unknown { function, .. } => return Err(missing(&function.name)),
            kernel => kernel
                .arguments()
                .into_iter()
                .map(|a| self.formula(a))
                .collect::<Result<_>>()?,
        };
        self.slots.insert(variable, self.inputs + self.steps.len());
        self.steps.push((variable, arguments));
        Ok(())
    }
}

impl Scalar {
    /// The value of a constant.
    pub(crate) fn approximate(&self) -> Option<Ball> {
        if !self.symbols().is_empty() {
            return None;
        }
        let values = Numeric::new(std::slice::from_ref(self), &[])
            .ok()?
            .at::<Ball>(&[]);
        Some(values[0]).filter(Ball::is_defined)
    }
}

impl Ball {
    /// The value of an exact function here, with the error carried through.
    pub(crate) fn through(self, function: &dyn Fn(&Scalar) -> Result<Scalar>) -> Result<Self> {
        let symbols = match self.real() {
            Some(_) => vec![crate::scalar::Symbol::auxiliary(Range::default())],
            None => crate::scalar::Symbol::complex("u", "ubar", None).into(),
        };
        let compiled = Numeric::new(&[function(&symbols[0].into())?], &symbols)?;
        let conjugate = Self {
            middle: self.middle.conj(),
            ..self
        };
        Ok(compiled.after([self, conjugate][..symbols.len()].to_vec())[0])
    }
}

/// The range of a symbol, or of an unknown function that is not differentiated.
fn range_of(variable: Variable) -> Range {
    match variable.kernel() {
        Kernel::Symbol(symbol) => symbol.range.clone(),
        Kernel::Unknown {
            function, orders, ..
        } if orders.iter().all(|&order| order == 0) => function.range.clone(),
        _ => Range::default(),
    }
}

/// The real symbols and unknown functions that the scalars and their domains involve, oldest
/// first, and the quantities that are positive on the domain.
fn free_variables(scalars: &[Scalar]) -> (Vec<Variable>, Vec<Scalar>) {
    let (mut free, mut seen, mut positives) = (Vec::new(), BTreeSet::new(), Vec::new());
    let mut pending: Vec<Variable> = scalars.iter().flat_map(Scalar::kernels).collect();
    while let Some(variable) = pending.pop() {
        if !seen.insert(variable) {
            continue;
        }
        let restrictions = variable
            .symbol()
            .map_or(&[][..], |symbol| symbol.positives());
        positives.extend_from_slice(restrictions);
        pending.extend(
            range_of(variable)
                .bounds()
                .chain(restrictions)
                .flat_map(Scalar::kernels),
        );
        match (variable.complex_parts(), variable.kernel()) {
            (Some(parts), _) => pending.extend([parts.real, parts.imaginary]),
            (_, Kernel::Symbol(_) | Kernel::Unknown { .. }) => free.push(variable),
            _ => {}
        }
    }
    // A symbol's range may hold an unknown function, but only one that is older.
    let is_symbol = |variable: &Variable| variable.symbol().is_some();
    let bounds_symbol = |variable: &Variable| {
        let mut bounds = free
            .iter()
            .filter_map(|other| other.symbol())
            .flat_map(|symbol| symbol.range.bounds());
        bounds.any(|bound| bound.kernels().contains(variable))
    };
    let early: Vec<Variable> = free
        .iter()
        .copied()
        .filter(|v| is_symbol(v) || bounds_symbol(v))
        .collect();
    free.order_by_key(|&variable| {
        (
            !early.contains(&variable),
            early.contains(&variable).then(|| variable.serial()),
            variable,
        )
    });
    (free, positives)
}

/// Whether free values for the unknown functions describe some smooth functions: they do unless
/// two argument lists of one function might be equal in different spellings.
fn unknowns_are_free(free: &[Variable]) -> bool {
    let unknowns = free.iter().filter_map(|variable| match variable.kernel() {
        Kernel::Unknown {
            function,
            arguments,
            ..
        } => Some((function, arguments)),
        _ => None,
    });
    let has_one_spelling = |argument: &Canonical| {
        !argument.has_algebraic_factor()
            && argument
                .variables()
                .iter()
                .all(|kernel| kernel.kernel().is_independent())
    };
    let plain = |arguments: &[_]| arguments.iter().all(has_one_spelling);
    unknowns.clone().all(|(function, arguments)| {
        plain(arguments)
            || unknowns
                .clone()
                .all(|(f, others)| f != function || others == arguments)
    })
}

/// The values of `scalars` at a fixed sequence of scattered points of their common domain.
pub(crate) fn samples(scalars: &[Scalar]) -> impl Iterator<Item = Vec<Ball>> + use<> {
    const ATTEMPTS: u64 = 96;
    let (free, positives) = free_variables(scalars);
    let compile = |scalars: &[Scalar]| Numeric::new(scalars, &free).expect("all inputs are listed");
    let ranges: Vec<_> = free.iter().map(|&variable| range_of(variable)).collect();
    let compile_bound =
        |bound: &Option<Scalar>| bound.as_ref().map(|b| compile(std::slice::from_ref(b)));
    let ranges: Vec<_> = ranges
        .iter()
        .map(|r| [&r.lower, &r.upper].map(compile_bound))
        .collect();
    let (positives, values) = (compile(&positives), compile(scalars));
    let attempts = if !unknowns_are_free(&free) {
        0
    } else if free.is_empty() {
        1
    } else {
        ATTEMPTS
    };
    (0..attempts).filter_map(move |attempt| {
        crate::budget::poll();
        let mut point = vec![0.0; ranges.len()];
        for (index, range) in ranges.iter().enumerate() {
            let bounds = range
                .each_ref()
                .map(|bound| Some(bound.as_ref()?.at::<f64>(&point)[0]));
            point[index] = scatter(bounds, attempt, index as u64)?;
        }
        let inside = positives
            .at::<Ball>(&point)
            .iter()
            .all(|p| p.sign() == Some(crate::scalar::Sign::POSITIVE));
        Some(values.at::<Ball>(&point))
            .filter(|values| inside && values.iter().all(Ball::is_defined))
    })
}

/// A pseudo-random number between the bounds, at a scale that varies with the attempt.
fn scatter(bounds: [Option<f64>; 2], attempt: u64, index: u64) -> Option<f64> {
    let mixed = (attempt * 1009 + index + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mixed = (mixed ^ (mixed >> 31)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let fraction = 0.02 + 0.96 * ((mixed >> 11) as f64 / (1u64 << 53) as f64);
    let scale = [1.0, 3.0, 0.4, 12.0, 1.5, 150.0][attempt as usize % 6];
    let value = match bounds {
        [Some(lower), Some(upper)] if lower < upper => lower + fraction * (upper - lower),
        [Some(_), Some(_)] => return None,
        [Some(lower), None] => lower + fraction * scale,
        [None, Some(upper)] => upper - fraction * scale,
        [None, None] => (2.0 * fraction - 1.0) * scale,
    };
    value.is_finite().then_some(value)
}
