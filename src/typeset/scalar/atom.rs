//! The indivisible parts of a printed scalar, and the order they come in.

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::{Spelling, scalar};
use crate::poly::Traits;
use crate::scalar::{Kernel, Scalar, Variable, Wave};
use crate::typeset::{Constant, Node, plain};

/// Where an atom stands in a product.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    ImaginaryUnit,
    ConstantRoot,
    Pi,
    Parameter,
    Coordinate,
    Unknown,
    /// Bracketed sums stand here.
    Sum,
    Root,
    Exponential,
    Call,
}

/// The rank, the symbols, a number among equals, and the text.
type Order = (Rank, Vec<Variable>, usize, String);

#[derive(Clone)]
pub(super) struct Atom {
    pub node: Node,
    /// Independent of the order in which threads happened to create kernels.
    pub order: Order,
    /// `None` for a function that exists only in print.
    pub kernel: Option<&'static Kernel>,
}

/// The atoms of one scalar: its kernels, and functions such as `cosh(t)` or `sin(x + y)` that the
/// normal form does not have.
#[derive(Clone, Default)]
pub(super) struct Atoms {
    known: FxHashMap<Variable, Atom>,
    written: Vec<(Node, Variable)>,
    /// Products of exponentials that have been written as one.
    pub exponentials: FxHashMap<Vec<(Variable, i32)>, Node>,
}

/// The variables that stand for printed functions are shared by all scalars.
fn placeholder(index: usize) -> Variable {
    static POOL: Mutex<Vec<Variable>> = Mutex::new(Vec::new());
    let mut pool = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    while pool.len() <= index {
        pool.push(Variable::fresh(usize::MAX, Traits::default()));
    }
    pool[index]
}

pub(super) fn call(function: &str, argument: &Scalar) -> Node {
    Node::Call(function.into(), vec![scalar(argument, Spelling::Short)])
}

fn call_order(function: &str, argument: &Scalar, node: &Node) -> Order {
    (
        Rank::Call,
        argument.symbols(),
        usize::from(!function.starts_with("sin")),
        plain(node),
    )
}

impl Atoms {
    /// A variable that prints as `function(argument)`.
    pub(super) fn written(&mut self, function: &str, argument: &Scalar) -> Variable {
        let node = call(function, argument);
        self.variable_for(call_order(function, argument, &node), node)
    }

    /// A variable that prints as a root or an absolute value.
    pub(super) fn written_root(&mut self, node: Node) -> Variable {
        self.variable_for((Rank::Root, Vec::new(), 0, plain(&node)), node)
    }

    fn variable_for(&mut self, order: Order, node: Node) -> Variable {
        if let Some((_, variable)) = self.written.iter().find(|(known, _)| *known == node) {
            return *variable;
        }
        let variable = placeholder(self.written.len());
        self.written.push((node.clone(), variable));
        self.known.insert(
            variable,
            Atom {
                node,
                order,
                kernel: None,
            },
        );
        variable
    }

    pub(super) fn get(&mut self, variable: Variable) -> &Atom {
        self.known
            .entry(variable)
            .or_insert_with(|| describe(variable))
    }

    /// An atom that has been met before.
    pub(super) fn known(&self, variable: Variable) -> &Atom {
        &self.known[&variable]
    }

    pub(super) fn is_written(&self, variable: Variable) -> bool {
        self.written.iter().any(|&(_, known)| known == variable)
    }
}

fn describe(variable: Variable) -> Atom {
    let kernel = variable.kernel();
    let short = |value: &Scalar| scalar(value, Spelling::Short);
    let symbols = Scalar::from(variable).symbols();
    let mut derivatives = 0;
    let (rank, node) = match (kernel, variable.wave()) {
        (_, Some((Wave::Exp, argument))) => (Rank::Exponential, call("exp", &argument)),
        (_, Some((function, argument))) => {
            let function = if function == Wave::Sin { "sin" } else { "cos" };
            let node = call(function, &argument);
            return Atom {
                order: call_order(function, &argument, &node),
                node,
                kernel: Some(kernel),
            };
        }
        (Kernel::Symbol(symbol), _) => {
            let rank = if symbol.owner.is_some() {
                Rank::Coordinate
            } else {
                Rank::Parameter
            };
            (rank, Node::name(&symbol.name))
        }
        (Kernel::ImaginaryUnit, _) => {
            (Rank::ImaginaryUnit, Node::Constant(Constant::ImaginaryUnit))
        }
        (Kernel::Pi | Kernel::Wave { .. }, _) => (Rank::Pi, Node::Constant(Constant::Pi)),
        (
            Kernel::Unknown {
                function,
                arguments,
                orders,
            },
            _,
        ) => {
            derivatives = orders.iter().sum::<u32>() as usize;
            let mut pairs = arguments.iter().zip(&function.parameters);
            let as_declared = pairs.all(|(argument, parameter)| {
                argument
                    .as_variable()
                    .is_some_and(|own| own.name() == parameter.name())
            });
            let node = Node::Unknown {
                name: function.name.clone(),
                parameters: function
                    .parameters
                    .iter()
                    .map(|p| p.name().into())
                    .collect(),
                arguments: (!as_declared).then(|| arguments.iter().map(|a| short(a)).collect()),
                orders: orders.clone(),
            };
            (Rank::Unknown, node)
        }
        (Kernel::Root { radicand, index }, _) => {
            let rank = if symbols.is_empty() {
                Rank::ConstantRoot
            } else {
                Rank::Root
            };
            (rank, Node::Root(Box::new(short(radicand)), *index))
        }
        (Kernel::Abs(argument), _) => {
            let inside = super::signed(argument, Spelling::Short).1;
            (Rank::Root, Node::Abs(Box::new(inside)))
        }
        (Kernel::Log(argument), _) => (Rank::Call, call("log", argument)),
        (Kernel::InverseTrig(function, argument), _) => {
            (Rank::Call, call(function.name(), argument))
        }
        (Kernel::Atan2 { y, x }, _) => (
            Rank::Call,
            Node::Call("atan2".into(), vec![short(y), short(x)]),
        ),
    };
    let symbols = if rank == Rank::Unknown {
        Vec::new()
    } else {
        symbols
    };
    Atom {
        order: (rank, symbols, derivatives, plain(&node)),
        node,
        kernel: Some(kernel),
    }
}
