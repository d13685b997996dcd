//! What the variables of a scalar stand for. Kernels are interned for the life of the process.

use std::sync::{LazyLock, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use crate::budget::{self, Limit};
use crate::poly::{Poly, Traits};
use crate::scalar::normal::form::Canonical;
use crate::scalar::symbol::{ByAddress, ComplexParts};
use crate::scalar::{Function, Rational, Scalar, Sign, Symbol, Variable};

/// The variable has a rule.
pub(in crate::scalar) const ALGEBRAIC: Traits = Traits(1);
/// A coarser kernel of the same family may exist: `exp(x/2)` beside `exp(x)`.
pub(in crate::scalar) const FINE: Traits = Traits(2);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kernel {
    Symbol(ByAddress<Symbol>),
    Pi,
    ImaginaryUnit,
    Unknown {
        function: Function,
        arguments: Vec<Canonical>,
        orders: Vec<u32>,
    },
    /// The function at `atom / parts`.
    Wave {
        function: Wave,
        atom: Canonical,
        parts: u32,
    },
    Log(Canonical),
    /// The principal root of a polynomial.
    Root {
        radicand: Canonical,
        index: u32,
    },
    /// The absolute value of a real polynomial.
    Abs(Canonical),
    InverseTrig(InverseTrig, Canonical),
    Atan2 {
        y: Canonical,
        x: Canonical,
    },
}

/// The functions with an addition theorem, whose arguments are split into atoms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Wave {
    Exp,
    Cos,
    Sin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum InverseTrig {
    Asin,
    Acos,
    Atan,
}

/// `variable^degree` is replaced by `value`.
pub(in crate::scalar) struct Rule {
    pub degree: u32,
    pub value: Poly,
}

pub(in crate::scalar) struct KernelEntry {
    kernel: Kernel,
    pub rule: Option<Rule>,
    /// How deeply the kernel nests; the variables of its arguments are shallower.
    pub depth: usize,
    /// The symbols it depends on, apart from itself.
    symbols: Vec<Variable>,
    pub is_real: bool,
    pub sign: OnceLock<Sign>,
}

static ENTRIES: boxcar::Vec<KernelEntry> = boxcar::Vec::new();

impl Kernel {
    pub(crate) fn arguments(&self) -> Vec<&Scalar> {
        match self {
            Self::Symbol(_) | Self::Pi | Self::ImaginaryUnit => Vec::new(),
            Self::Unknown { arguments, .. } => arguments.iter().map(|value| &**value).collect(),
            Self::Wave { atom: argument, .. }
            | Self::Log(argument)
            | Self::Root {
                radicand: argument, ..
            }
            | Self::Abs(argument)
            | Self::InverseTrig(_, argument) => vec![argument],
            Self::Atan2 { y, x } => vec![y, x],
        }
    }

    pub(in crate::scalar) fn scalar(self) -> Scalar {
        self.variable().into()
    }

    pub(crate) fn variable(self) -> Variable {
        static INTERNED: LazyLock<Mutex<FxHashMap<Kernel, Variable>>> =
            LazyLock::new(Mutex::default);
        let lock = || INTERNED.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&variable) = lock().get(&self) {
            return variable;
        }
        // Describing may intern other kernels, so it runs without the lock.
        let (entry, traits) = self.describe();
        *lock()
            .entry(self)
            .or_insert_with(|| Variable::fresh(ENTRIES.push(entry), traits))
    }

    fn rule(&self) -> Option<Rule> {
        let (degree, value) = match self {
            Self::ImaginaryUnit => (2, Poly::constant(-1)),
            Self::Wave {
                function: Wave::Sin,
                atom,
                parts,
            } => {
                let cosine = Self::Wave {
                    function: Wave::Cos,
                    atom: atom.clone(),
                    parts: *parts,
                };
                (2, &Poly::one() - &Poly::monomial(&[(cosine.variable(), 2)]))
            }
            Self::Root { radicand, index } => (*index, radicand.as_fraction().0),
            Self::Abs(argument) => (2, argument.as_fraction().0.pow(2)),
            _ => return None,
        };
        Some(Rule { degree, value })
    }

    fn describe(&self) -> (KernelEntry, Traits) {
        let arguments = self.arguments();
        let inner: Vec<Variable> = arguments
            .iter()
            .flat_map(|value| value.variables())
            .collect();
        let is_real = match self {
            Self::Symbol(symbol) => symbol.complex.is_none(),
            Self::ImaginaryUnit => false,
            _ => arguments.iter().all(|argument| argument.is_real()),
        };
        let entry = KernelEntry {
            kernel: self.clone(),
            rule: self.rule(),
            depth: inner
                .iter()
                .map(|variable| variable.entry().depth + 1)
                .max()
                .unwrap_or(0),
            symbols: symbols_of(&inner),
            is_real,
            sign: OnceLock::new(),
        };
        budget::check(Limit::Nesting, entry.depth);
        let fine = matches!(
            self,
            Self::Wave { parts: 2.., .. } | Self::Root { index: 3.., .. }
        );
        let flag = |wanted: bool, traits| if wanted { traits } else { Traits::default() };
        let traits = flag(entry.rule.is_some(), ALGEBRAIC) | flag(fine, FINE);
        (entry, traits)
    }
}

/// The symbols that any of `variables` depends on, oldest first.
pub(in crate::scalar) fn symbols_of(variables: &[Variable]) -> Vec<Variable> {
    let own = variables
        .iter()
        .filter(|variable| variable.symbol().is_some());
    let inner = variables
        .iter()
        .flat_map(|variable| &variable.entry().symbols);
    let mut symbols: Vec<_> = own.chain(inner).copied().collect();
    symbols.sort_unstable();
    symbols.dedup();
    symbols
}

impl Variable {
    pub(in crate::scalar) fn entry(self) -> &'static KernelEntry {
        &ENTRIES[self.tag()]
    }

    pub(crate) fn kernel(self) -> &'static Kernel {
        &self.entry().kernel
    }

    pub(crate) fn symbol(self) -> Option<&'static Symbol> {
        match self.kernel() {
            Kernel::Symbol(symbol) => Some(symbol.0),
            _ => None,
        }
    }

    /// The name of a symbol; empty for other kernels.
    pub(crate) fn name(self) -> &'static str {
        self.symbol().map_or("", |symbol| &symbol.name)
    }

    pub(crate) fn complex_parts(self) -> Option<&'static ComplexParts> {
        self.symbol()?.complex.as_ref()
    }

    pub(crate) fn depends_on(self, symbol: Variable) -> bool {
        self == symbol || self.entry().symbols.contains(&symbol)
    }

    /// The function and the argument of an exponential, cosine or sine.
    pub(crate) fn wave(self) -> Option<(Wave, Scalar)> {
        let Kernel::Wave {
            function,
            atom,
            parts,
        } = self.kernel()
        else {
            return None;
        };
        Some((
            *function,
            atom.scaled(&Rational::from_parts(1.into(), (*parts).into())),
        ))
    }

    /// The cosine and the sine of the angle in a cosine or a sine.
    pub(crate) fn cosine_and_sine(self) -> Option<[Variable; 2]> {
        let Kernel::Wave {
            function: Wave::Cos | Wave::Sin,
            atom,
            parts,
        } = self.kernel()
        else {
            return None;
        };
        let kernel = |function| Kernel::Wave {
            function,
            atom: atom.clone(),
            parts: *parts,
        };
        Some([Wave::Cos, Wave::Sin].map(|function| kernel(function).variable()))
    }
}
