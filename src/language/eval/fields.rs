//! Values as fields on a manifold: moving them between charts, evaluating them at points, and
//! carrying an operation over to values at a point and to patchworks.

use std::sync::Arc;

use super::environment::Evaluator;
use crate::geometry::{
    Atlas, Bundle, Chart, Form, Frame, Located, Metric, Place, Point, Tensor, Variance,
};
use crate::language::value::{Aspect, TensorValue};
use crate::language::{Diagnostic, Result, Value};
use crate::scalar::{self, Error, Scalar, Truth};
use crate::typeset::{self, Spelling};

impl Located for Value {
    fn locate(&self, atlas: &Atlas, places: &mut Vec<Place>) {
        match self {
            Self::Scalar(value) | Self::Presented(value, _) => value.locate(atlas, places),
            Self::Function(function) => function.value().locate(atlas, places),
            Self::Form(form) => form.locate(atlas, places),
            Self::Tensor(value) => value.tensor.locate(atlas, places),
            Self::Indexed(indexed) => indexed.tensor.locate(atlas, places),
            Self::Metric(metric) => metric.locate(atlas, places),
            Self::Connection(connection) | Self::OfConnection(connection, _) => {
                connection.locate(atlas, places)
            }
            Self::List(items) | Self::Patchwork(items) => {
                items.iter().for_each(|item| item.locate(atlas, places))
            }
            Self::At(_, value) => value.locate(atlas, places),
            Self::Point(point) => places.push(Place::new(&point.chart, [])),
            _ => {}
        }
    }

    fn to(&self, atlas: &Atlas, place: &Place) -> scalar::Result<Self> {
        let is_there = || {
            atlas
                .places(self)
                .is_ok_and(|own| own.iter().all(|own| own.chart == place.chart))
        };
        Ok(match self {
            Self::Presented(..) | Self::Function(_) if is_there() => self.clone(),
            Self::Presented(..) | Self::Function(_) => self.clone().operand().to(atlas, place)?,
            Self::Scalar(value) => value.to(atlas, place)?.into(),
            Self::Form(form) => form.to(atlas, place)?.into(),
            Self::Tensor(value) => {
                let (own, tensor) = (&value.tensor, value.tensor.to(atlas, place)?);
                if tensor.chart() == own.chart() && tensor.slots() == own.slots() {
                    return Ok(self.clone());
                }
                Self::Tensor(Arc::new(TensorValue {
                    tensor,
                    label: value.label.clone(),
                    products: None,
                }))
            }
            Self::Indexed(indexed) => indexed.with_tensor(indexed.tensor.to(atlas, place)?),
            Self::Metric(metric) => metric.to(atlas, place)?.into(),
            Self::Connection(connection) => connection.to(atlas, place)?.into(),
            Self::OfConnection(connection, aspect) => {
                Self::OfConnection(connection.to(atlas, place)?, *aspect)
            }
            Self::List(items) => items
                .iter()
                .map(|item| item.to(atlas, place))
                .collect::<scalar::Result<_>>()?,
            Self::Patchwork(pieces) => piece_in(atlas, pieces, &place.chart).to(atlas, place)?,
            Self::At(point, value) => {
                let there = point.in_chart(atlas, &place.chart)?;
                let moved = value
                    .to(atlas, place)?
                    .map_scalars(&mut |value| there.value_of(value))?;
                Self::At(point.clone(), Arc::new(moved))
            }
            Self::Point(point) => point.in_chart(atlas, &place.chart)?.into(),
            Self::Map(map) if map.source() == place.chart.manifold() => {
                map.between(atlas, &place.chart, &map.to)?.into()
            }
            Self::Map(map) => map.between(atlas, &map.from, &place.chart)?.into(),
            _ => self.clone(),
        })
    }
}

/// The piece that was given in a chart, or else the first.
fn piece_in<'a>(atlas: &Atlas, pieces: &'a [Value], chart: &Chart) -> &'a Value {
    pieces
        .iter()
        .find(|piece| piece.chart(atlas).as_ref() == Some(chart))
        .unwrap_or(&pieces[0])
}

impl Value {
    /// The chart that a field is written in; `None` for a constant.
    pub(crate) fn chart(&self, atlas: &Atlas) -> Option<Chart> {
        let mut places = Vec::new();
        self.locate(atlas, &mut places);
        places.into_iter().next().map(|place| place.chart)
    }

    /// Changes every component.
    pub(in crate::language) fn map_scalars(
        &self,
        change: &mut dyn FnMut(&Scalar) -> scalar::Result<Scalar>,
    ) -> scalar::Result<Self> {
        Ok(match self {
            Self::Scalar(value) | Self::Presented(value, _) => change(value)?.into(),
            Self::Form(form) => form.try_map(change)?.into(),
            Self::Element(element) => element.try_map(change)?.into(),
            Self::Tensor(value) => Self::from(value.tensor.try_map(change)?).labelled(&value.label),
            Self::Indexed(indexed) => indexed.with_tensor(indexed.tensor.try_map(change)?),
            Self::Metric(metric) => Self::from(metric.tensor().try_map(change)?).labelled("g"),
            Self::OfConnection(connection, Aspect::Coefficients) => {
                Self::from(connection.coefficients()?.try_map(change)?).labelled("Gamma")
            }
            Self::OfConnection(..) => self.as_matrix()?.map_scalars(change)?,
            Self::Connection(connection) => connection.try_map(change)?.into(),
            Self::List(items) => items
                .iter()
                .map(|item| item.map_scalars(change))
                .collect::<scalar::Result<_>>()?,
            Self::Relation(relation) => {
                let rest = relation
                    .1
                    .iter()
                    .map(|(comparison, side)| Ok((*comparison, side.map_scalars(change)?)));
                let rest = rest.collect::<scalar::Result<_>>()?;
                Self::Relation(Arc::new((relation.0.map_scalars(change)?, rest)))
            }
            Self::At(point, value) => Self::At(point.clone(), Arc::new(value.map_scalars(change)?)),
            other => return Err(Error::new(format!("{} has no components", other.a_kind()))),
        })
    }

    /// Like [`Self::map_scalars`], but a metric that stays non-degenerate stays a metric.
    pub(in crate::language) fn map_keeping_kind(
        &self,
        change: &mut dyn FnMut(&Scalar) -> scalar::Result<Scalar>,
    ) -> scalar::Result<Self> {
        let mapped = self.map_scalars(change)?;
        let metric = matches!(self, Self::Metric(_))
            .then(|| Metric::from_tensor(&mapped.read()?, None).ok());
        Ok(metric.flatten().map_or(mapped, Self::Metric))
    }

    /// The independent components.
    pub(in crate::language) fn scalars(&self) -> Vec<Scalar> {
        let mut found = Vec::new();
        _ = self.map_scalars(&mut |value| {
            found.push(value.clone());
            Ok(value.clone())
        });
        found
    }

    /// A matrix of forms or a tensor as a list of rows, by its first two slots.
    pub(in crate::language) fn as_matrix(&self) -> scalar::Result<Self> {
        if let Self::OfConnection(connection, aspect @ (Aspect::Forms | Aspect::Curvature)) = self {
            let matrix = if *aspect == Aspect::Forms {
                connection.forms()?
            } else {
                connection.curvature()
            };
            return Ok(matrix
                .map(|terms| Form::new(connection.base().clone(), terms.clone()))
                .into());
        }
        let Some(tensor) = self.read::<Tensor>() else {
            return Ok(self.clone());
        };
        let positions = |slot: usize| 0..tensor.slots()[slot].frame.rank() as u16;
        Ok(match tensor.slots().len() {
            1 => tensor.vector().into_iter().collect(),
            _ => positions(0)
                .map(|i| {
                    positions(1)
                        .map(|j| tensor.slice(&[i, j]))
                        .collect::<Self>()
                })
                .collect(),
        })
    }
}

impl Evaluator<'_> {
    /// The value of a field at a point.
    pub(in crate::language) fn at(&self, value: &Value, point: &Point) -> Result<Value> {
        let atlas = self.atlas();
        let evaluated = match value {
            Value::At(own, inner) => {
                return self
                    .require_same_point(own, point)
                    .and_then(|()| self.at(inner, point));
            }
            Value::List(items) => return items.iter().map(|item| self.at(item, point)).collect(),
            Value::Patchwork(pieces) => {
                let points = point.in_every_chart(atlas);
                let holds = |piece: &&Value| {
                    points
                        .iter()
                        .any(|p| Some(&p.chart) == piece.chart(atlas).as_ref())
                };
                return self.at(pieces.iter().find(holds).unwrap_or(&pieces[0]), point);
            }
            Value::Bundle(bundle) => bundle
                .base()
                .require(point.chart.manifold())
                .map(|()| value.clone())?,
            Value::Manifold(manifold) => {
                return self.at(&Bundle::Tangent(manifold.clone()).into(), point);
            }
            Value::Chart(_) | Value::Frame(_) if let Some(frame) = value.read::<Frame>() => {
                let element = |position| Tensor::basis(&frame, Variance::Upper, position).into();
                return (0..frame.rank())
                    .map(|position| self.at(&element(position), point))
                    .collect();
            }
            Value::Truth(_) | Value::Numerical(_) => return Ok(value.clone()),
            Value::Connection(_) => {
                return Err(Diagnostic::error("a connection has no value at a point")
                    .help("evaluate connection_forms(nabla) or curvature(nabla)"));
            }
            _ => {
                let own = value.chart(atlas);
                point.evaluate(atlas, value, |value, point| {
                    let is_continued = own.as_ref().is_some_and(|own| *own != point.chart);
                    value.map_scalars(&mut |scalar| {
                        if is_continued {
                            point.continued_value_of(scalar)
                        } else {
                            point.value_of(scalar)
                        }
                    })
                })?
            }
        };
        let is_bare = matches!(evaluated, Value::Scalar(_) | Value::List(_));
        Ok(if is_bare {
            evaluated
        } else {
            Value::At(point.clone(), Arc::new(evaluated))
        })
    }

    fn require_same_point(&self, first: &Point, second: &Point) -> Result<()> {
        if first == second || first.equals(self.atlas(), second)? == Truth::True {
            return Ok(());
        }
        Err(Diagnostic::error(format!(
            "these values belong to different points, {} and {}",
            first.name, second.name
        ))
        .help("only values in one fibre can be combined"))
    }

    /// Applies an operation on fields, which takes no derivative of its operands, to values at a
    /// point and to patchworks too.
    pub(in crate::language) fn lift(
        &mut self,
        operands: &[Value],
        operation: &dyn Fn(&mut Self, &[Value]) -> Result<Value>,
    ) -> Result<Value> {
        let mut points = operands.iter().filter_map(|operand| {
            if let Value::At(point, _) = operand {
                Some(point)
            } else {
                None
            }
        });
        let Some(point) = points.next() else {
            return self.piecewise(operands, operation);
        };
        points.try_for_each(|other| self.require_same_point(point, other))?;
        let fields: Vec<_> = operands
            .iter()
            .map(|operand| {
                if let Value::At(_, inner) = operand {
                    Value::clone(inner)
                } else {
                    operand.clone()
                }
            })
            .collect();
        let field = self.piecewise(&fields, operation)?;
        self.at(&field, point)
    }

    /// Applies an operation to each piece of a patchwork, or to the piece that an operand picks.
    pub(in crate::language) fn piecewise(
        &mut self,
        operands: &[Value],
        operation: &dyn Fn(&mut Self, &[Value]) -> Result<Value>,
    ) -> Result<Value> {
        let first = operands.iter().find_map(|operand| {
            if let Value::Patchwork(pieces) = operand {
                Some(pieces)
            } else {
                None
            }
        });
        let Some(pieces) = first.filter(|_| {
            !operands
                .iter()
                .any(|operand| matches!(operand, Value::Point(_)))
        }) else {
            return operation(self, operands);
        };
        let picked = operands
            .iter()
            .find_map(|operand| operand.read::<Frame>())
            .map(|frame| frame.chart().clone());
        let charts = match picked {
            Some(chart) => vec![chart],
            None => pieces
                .iter()
                .filter_map(|piece| piece.chart(self.atlas()))
                .collect(),
        };
        let mut results = Vec::new();
        for chart in &charts {
            let atlas = self.atlas();
            let choose = |operand: &Value| {
                if let Value::Patchwork(pieces) = operand {
                    piece_in(atlas, pieces, chart).clone()
                } else {
                    operand.clone()
                }
            };
            let chosen: Vec<_> = operands.iter().map(choose).collect();
            let result = operation(self, &chosen)?;
            results.push(
                result
                    .to(self.atlas(), &Place::new(chart, []))
                    .ok()
                    .filter(|_| charts.len() > 1)
                    .unwrap_or(result),
            );
        }
        Ok(self.patchwork(results))
    }

    /// One field from pieces that agree on overlaps: a single piece, if it continues to all.
    pub(in crate::language) fn patchwork(&mut self, pieces: Vec<Value>) -> Value {
        let continues_to = |own: &mut Self, piece: &Value, other: &Value| {
            let difference = own.sum(&[(1, other.clone()), (-1, piece.clone())]);
            let is_there = |difference: &Value| {
                difference
                    .chart(own.atlas())
                    .is_none_or(|chart| Some(chart) == other.chart(own.atlas()))
            };
            difference.is_ok_and(|d| is_there(&d) && d.scalars().iter().all(Scalar::is_zero))
                && is_smooth(piece)
        };
        let covers_all = |piece: &&Value| {
            pieces.len() == 1 || pieces.iter().all(|other| continues_to(self, piece, other))
        };
        pieces
            .iter()
            .find(covers_all)
            .cloned()
            .unwrap_or_else(|| Value::Patchwork(pieces.into()))
    }

    /// The value in another place, with a warning where its continuation is singular.
    pub(in crate::language) fn express(&mut self, value: &Value, place: &Place) -> Result<Value> {
        let moved = value.to(self.atlas(), place)?;
        self.warn_of_singularities(value, &moved, &place.chart);
        Ok(moved)
    }

    pub(super) fn warn_of_singularities(&mut self, original: &Value, moved: &Value, chart: &Chart) {
        let Some(source) = original
            .chart(self.atlas())
            .filter(|source| source != chart)
        else {
            return;
        };
        for factor in self.atlas().singularities(&moved.scalars(), &source, chart) {
            let locus = typeset::plain(&typeset::scalar(&factor, Spelling::Short));
            let message = format!(
                "the continuation from {} to {} is singular where {locus} = 0",
                source.name, chart.name
            );
            self.warn(Diagnostic::error(message).help(format!(
                "the field is defined only on the part of {} away from there",
                chart.name
            )));
        }
    }
}

/// Whether no root or absolute value could pick another branch outside the overlap.
fn is_smooth(value: &Value) -> bool {
    let kernels = value
        .scalars()
        .into_iter()
        .flat_map(|scalar| scalar.kernels());
    kernels.into_iter().all(|kernel| match kernel.kernel() {
        scalar::Kernel::Root { radicand, .. } => radicand.symbols().is_empty(),
        other => !matches!(other, scalar::Kernel::Abs(_)),
    })
}
