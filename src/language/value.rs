//! The values of the language, and how each is read as a mathematical object.

use std::sync::Arc;

use super::eval::evaluate::Lambda;
use super::eval::indices::Indexed;
use super::syntax::Comparison;
use crate::algebra::classes::class::Class;
use crate::algebra::{Algebra, Element};
use crate::budget::{self, Limit};
use crate::geometry::{
    Bundle, Chart, Connection, Domain, Form, Frame, Manifold, Map, Metric, Parity, Path, Point,
    Tensor, TypedProduct, Variance,
};
use crate::scalar::{Ball, Function, Range, Scalar, Truth, Variable};
use crate::topology::FormalBundle;
use crate::typeset::{Node, TermSign};

/// An immutable value; cloning is cheap.
#[derive(Clone)]
pub(crate) enum Value {
    Scalar(Scalar),
    /// A scalar with a chosen way of printing. As an operand it is the plain scalar.
    Presented(Scalar, Arc<Node>),
    /// An unknown function. As an operand it is its value at its own variables.
    Function(Function),
    Numerical(Ball),
    Infinity(TermSign),
    Truth(Truth),
    Text(Arc<str>),
    List(Arc<[Value]>),
    /// A chain of comparisons, not yet decided.
    Relation(Arc<(Value, Vec<(Comparison, Value)>)>),
    /// `x in (a, b)`.
    Within(Scalar, Range),
    Lambda(Arc<Lambda>),
    Builtin(&'static str),
    Class(Arc<Class>),
    Manifold(Manifold),
    Domain(Domain),
    Chart(Chart),
    Point(Point),
    Map(Map),
    Bundle(Bundle),
    Frame(Frame),
    Form(Arc<Form>),
    Tensor(Arc<TensorValue>),
    /// A tensor with abstract indices, inside an expression.
    Indexed(Arc<Indexed>),
    Metric(Metric),
    Connection(Connection),
    /// Something of a connection that is worked out afresh in each frame.
    OfConnection(Connection, Aspect),
    /// The value of a form, tensor or bundle at a point.
    At(Point, Arc<Value>),
    /// One field given chart by chart, where no single formula continues to all.
    Patchwork(Arc<[Value]>),
    /// Also a graded space, a coalgebra or a complex.
    Algebra(Arc<Algebra>),
    Element(Arc<Element>),
    FormalBundle(Arc<FormalBundle>),
    /// A geodesic or a transported vector, found numerically.
    Path(Arc<Path>),
    /// A table or diagram, which is only shown.
    Figure(Arc<Node>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Aspect {
    /// The Christoffel symbols.
    Coefficients,
    /// The matrix ω.
    Forms,
    /// The matrix Ω.
    Curvature,
}

#[derive(Clone)]
pub(crate) struct TensorValue {
    pub tensor: Tensor,
    /// The letter that its components are printed with.
    pub label: String,
    /// For a line element, its terms as they were typed.
    pub products: Option<Vec<TypedProduct>>,
}

impl Value {
    pub(crate) fn kind(&self) -> &'static str {
        match self {
            Self::Scalar(_) | Self::Presented(..) => "scalar",
            Self::Function(_) => "unknown function",
            Self::Numerical(_) => "numerical value",
            Self::Infinity(_) => "infinity",
            Self::Truth(_) => "truth value",
            Self::Text(_) => "string",
            Self::List(_) => "list",
            Self::Relation(_) => "equation",
            Self::Within(..) => "range",
            Self::Lambda(_) | Self::Builtin(_) => "function",
            Self::Class(_) => "class",
            Self::Manifold(_) => "manifold",
            Self::Domain(_) => "subset",
            Self::Chart(_) => "chart",
            Self::Point(_) => "point",
            Self::Map(_) => "map",
            Self::Bundle(_) => "bundle",
            Self::Frame(_) => "frame",
            Self::Form(_) => "form",
            Self::Tensor(value) if value.tensor.is_vector() => "vector",
            Self::Tensor(value) if value.tensor.slots().len() == 1 => "section",
            Self::Tensor(_) | Self::Indexed(_) => "tensor",
            Self::Metric(_) => "metric",
            Self::Connection(_) => "connection",
            Self::OfConnection(_, Aspect::Coefficients) => "Christoffel symbols",
            Self::OfConnection(_, Aspect::Forms) => "connection matrix",
            Self::OfConnection(_, Aspect::Curvature) => "curvature matrix",
            Self::At(_, value) if matches!(**value, Self::Bundle(_)) => "fibre",
            Self::At(_, value) => value.kind(),
            Self::Patchwork(pieces) => pieces[0].kind(),
            Self::Algebra(_) => "algebra",
            Self::Element(_) => "element of an algebra",
            Self::FormalBundle(_) => "formal bundle",
            Self::Path(_) => "numerical path",
            Self::Figure(_) => "figure",
        }
    }

    /// The kind with its article, for messages.
    pub(crate) fn a_kind(&self) -> String {
        match self.kind() {
            kind @ ("Christoffel symbols" | "infinity") => kind.into(),
            kind if kind.starts_with(['a', 'e', 'i', 'o', 'u']) => format!("an {kind}"),
            kind => format!("a {kind}"),
        }
    }

    /// What the value is when it takes part in an operation.
    pub(super) fn operand(self) -> Self {
        match self {
            Self::Presented(scalar, _) => Self::Scalar(scalar),
            Self::Function(function) => Self::Scalar(function.value()),
            other => other,
        }
    }

    pub(crate) fn is_zero(&self) -> bool {
        matches!(self, Self::Scalar(scalar) if scalar.is_zero())
    }

    /// Prints a tensor's components with this letter.
    pub(super) fn labelled(self, label: &str) -> Self {
        match self {
            Self::Tensor(value) => Self::Tensor(Arc::new(TensorValue {
                label: label.into(),
                ..Arc::unwrap_or_clone(value)
            })),
            other => other,
        }
    }

    pub(super) fn equation(left: Self, right: Self) -> Self {
        Self::Relation(Arc::new((left, vec![(Comparison::Equal, right)])))
    }

    /// Refuses a value that statement after statement has wrapped too deeply, or doubled too often.
    pub(super) fn check_size(&self) {
        let (mut layer, mut count) = (vec![self], 0);
        for depth in 0.. {
            count += layer.len();
            budget::spend(layer.len());
            budget::check(Limit::Nesting, depth);
            let mut inner = Vec::new();
            for value in layer {
                match value {
                    Self::List(items) => inner.extend(items.iter()),
                    Self::Relation(sides) => {
                        inner.extend(sides.1.iter().map(|side| &side.1).chain([&sides.0]))
                    }
                    Self::Lambda(lambda) => {
                        inner.extend(lambda.captured.iter().map(|(_, value)| value))
                    }
                    _ => {}
                }
                budget::check(Limit::Terms, count + inner.len());
            }
            if inner.is_empty() {
                return;
            }
            layer = inner;
        }
    }

    /// The value as a `T`, if it can be read as one.
    pub(crate) fn read<T: FromValue>(&self) -> Option<T> {
        T::from_value(self)
    }

    /// The rows, if this is a list of lists of one length.
    pub(super) fn rows(&self) -> Option<Vec<&[Self]>> {
        let Self::List(rows) = self else { return None };
        let rows = rows.iter().map(|row| {
            if let Self::List(row) = row {
                Some(&row[..])
            } else {
                None
            }
        });
        let rows: Vec<_> = rows.collect::<Option<_>>()?;
        rows.iter()
            .all(|row| !row.is_empty() && row.len() == rows[0].len())
            .then_some(rows)
            .filter(|rows| !rows.is_empty())
    }
}

/// A type that some values can be read as.
pub(crate) trait FromValue: Sized {
    /// For messages: "a metric".
    const EXPECTED: &'static str;

    fn from_value(value: &Value) -> Option<Self>;
}

/// Implements [`FromValue`] by listing the values that qualify.
macro_rules! readable {
    ($type:ty, $expected:literal, $($pattern:pat $(if $guard:expr)? => $result:expr),+ $(,)?) => {
        impl $crate::language::value::FromValue for $type {
            const EXPECTED: &'static str = $expected;

            fn from_value(value: &$crate::language::Value) -> Option<Self> {
                match value {
                    $($pattern $(if $guard)? => $result,)+
                    _ => None,
                }
            }
        }
    };
}
pub(super) use readable;

readable!(Scalar, "a scalar",
    Value::Scalar(scalar) | Value::Presented(scalar, _) => Some(scalar.clone()),
    Value::Function(function) => Some(function.value()),
    Value::Form(form) if form.has_degree(0) => Some(form.coefficient(Default::default())),
);
readable!(Variable, "a coordinate or parameter",
    Value::Scalar(scalar) => scalar.as_variable().filter(|variable| variable.symbol().is_some()),
);
readable!(i64, "an integer", Value::Scalar(scalar) => scalar.as_integer()?.try_into().ok());
readable!(usize, "a whole number",
    Value::Scalar(scalar) if scalar.coefficient() >= &0.into() => Some(scalar.as_integer()?.try_into().unwrap_or(usize::MAX)),
);
readable!(Ball, "a number",
    Value::Numerical(ball) => Some(*ball),
    Value::Scalar(scalar) => scalar.approximate(),
);
readable!(String, "a string", Value::Text(text) => Some(text.to_string()));
readable!(Manifold, "a manifold",
    Value::Manifold(manifold) => Some(manifold.clone()),
    Value::Domain(domain) => Some(domain.manifold.clone()),
    Value::Chart(chart) => Some(chart.manifold().clone()),
);
readable!(Domain, "a manifold, subset or chart",
    Value::Manifold(manifold) => Some(Domain::whole(manifold)),
    Value::Domain(domain) => Some(domain.clone()),
    Value::Chart(chart) => Some(chart.domain.clone()),
);
readable!(Chart, "a chart", Value::Chart(chart) => Some(chart.clone()));
readable!(Point, "a point", Value::Point(point) => Some(point.clone()));
readable!(Map, "a map", Value::Map(map) => Some(map.clone()));
readable!(Bundle, "a bundle",
    Value::Bundle(bundle) => Some(bundle.clone()),
    Value::Manifold(manifold) => Some(Bundle::Tangent(manifold.clone())),
);
readable!(Frame, "a frame or chart",
    Value::Frame(frame) => Some(frame.clone()),
    Value::Chart(chart) => Some(chart.frame()),
);
readable!(Form, "a form",
    Value::Form(form) => Some(Form::clone(form)),
    Value::Tensor(value) => value.tensor.as_form(),
);
readable!(Tensor, "a tensor",
    Value::Tensor(value) => Some(value.tensor.clone()),
    Value::Indexed(indexed) => Some(indexed.tensor.clone()),
    Value::Metric(metric) => Some(metric.tensor()),
    Value::Form(form) => match form.degrees()[..] {
        [] => Some(form.tensor(1)),
        [degree] if degree > 0 => Some(form.tensor(degree)),
        _ => None,
    },
    Value::OfConnection(connection, Aspect::Curvature) => {
        Some(connection.curvature().tensor(connection.frame(), Variance::Upper, connection.base(), 2))
    },
);
readable!(Metric, "a metric", Value::Metric(metric) => Some(metric.clone()));
readable!(Connection, "a connection, or a metric on a manifold",
    Value::Connection(connection) => Some(connection.clone()),
    Value::Metric(metric) if metric.frame().is_tangent() => Some(Connection::levi_civita(metric)),
    Value::Tensor(value) if value.tensor.slots()[0].frame.is_tangent() => {
        Some(Connection::levi_civita(&Metric::from_tensor(&value.tensor, value.products.as_deref()).ok()?))
    }
);
readable!(Arc<Class>, "a class such as chern or euler",
    Value::Class(class) => Some(class.clone()),
    Value::Builtin(name) => Class::named(name).map(Arc::new),
);

impl FromValue for Value {
    const EXPECTED: &'static str = "a value";

    fn from_value(value: &Value) -> Option<Self> {
        Some(value.clone())
    }
}

impl<T: FromValue> FromValue for Vec<T> {
    const EXPECTED: &'static str = "a list of suitable items";

    fn from_value(value: &Value) -> Option<Self> {
        let Value::List(items) = value else {
            return None;
        };
        items.iter().map(T::from_value).collect()
    }
}

macro_rules! wrapping {
    ($($type:ty => $wrap:expr),+ $(,)?) => {
        $(impl From<$type> for Value {
            fn from(value: $type) -> Self {
                $wrap(value)
            }
        })+
    };
}

wrapping! {
    Scalar => Value::Scalar,
    i64 => |value: i64| Value::Scalar(value.into()),
    usize => |value: usize| Value::Scalar((value as i64).into()),
    Variable => |variable: Variable| Value::Scalar(variable.into()),
    Ball => Value::Numerical,
    Truth => Value::Truth,
    String => |text: String| Value::Text(text.into()),
    Class => |class| Value::Class(Arc::new(class)),
    Domain => Value::Domain,
    Point => Value::Point,
    Map => Value::Map,
    Bundle => Value::Bundle,
    Form => |form| Value::Form(Arc::new(form)),
    Metric => Value::Metric,
    Connection => Value::Connection,
}

impl From<Frame> for Value {
    fn from(frame: Frame) -> Self {
        if let Frame::Of(chart) = frame {
            Self::Chart(chart)
        } else {
            Self::Frame(frame)
        }
    }
}

/// A tensor with no slots is a scalar, and one that is declared alternating is a form.
impl From<Tensor> for Value {
    fn from(tensor: Tensor) -> Self {
        let count = tensor.slots().len();
        if count == 0 {
            return tensor.component(&[]).into();
        }
        let is_alternating =
            (1..count).all(|slot| tensor.symmetry().parity_of(0, slot) == Some(Parity::Odd));
        match is_alternating.then(|| tensor.as_form()).flatten() {
            Some(form) => form.into(),
            None => Self::Tensor(Arc::new(TensorValue {
                tensor,
                label: "T".into(),
                products: None,
            })),
        }
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

impl<T: Clone + Into<Value>> From<crate::algebra::linear::matrix::Matrix<T>> for Value {
    fn from(matrix: crate::algebra::linear::matrix::Matrix<T>) -> Self {
        (0..matrix.rows())
            .map(|row| matrix.row(row).iter().cloned().collect::<Self>())
            .collect()
    }
}

impl<T: FromValue> FromValue for crate::algebra::linear::matrix::Matrix<T> {
    const EXPECTED: &'static str = "a matrix such as [[1, 0], [0, 1]]";

    fn from_value(value: &Value) -> Option<Self> {
        let rows = value.rows()?;
        let entries = rows.iter().flat_map(|row| row.iter().map(T::from_value));
        Some(Self::new(
            rows.len(),
            rows[0].len(),
            entries.collect::<Option<_>>()?,
        ))
    }
}
