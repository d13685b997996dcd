//! Tensor algebra, brackets and the Lie derivative.

use super::call::Call;
use super::entry::Builtin;
use crate::algebra::linear::matrix::Matrix;
use crate::budget::{self, Limit};
use crate::geometry::fields::exterior;
use crate::geometry::{Bundle, Form, Frame, Functor, Metric, Parity, Tensor, Variance};
use crate::language::{Kind, Result, Value};
use crate::scalar::Scalar;
use crate::typeset::field;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::pointwise(
        "tensor(a, b, …)",
        "The tensor product of fields, bundles, frames or connections, also written a⊗b.",
        example!(plane, "tensor(x*@x, dy)"),
        tensor,
    ),
    Builtin::pointwise(
        "dual(e)",
        "The coframe element of a frame element, and back; the dual of a bundle, frame, metric or connection.",
        example!(
            plane,
            "frame E on X: a = @x, b = x*@x + @y\nexpress(dual(a), X)"
        ),
        dual,
    ),
    Builtin::pointwise(
        "contract(T, i, j)",
        "The trace over slots i and j; contract(T, i, S, j) pairs a slot of T with one of S.",
        example!(sphere, "contract(riemann(g), 1, 3)"),
        contract,
    ),
    Builtin::pointwise(
        "permute(T, i, j, …)",
        "The tensor whose slots are slots i, j, … of T.",
        example!(plane, "permute(tensor(@x, dy), 2, 1)"),
        |call| {
            let tensor: Tensor = call.get(0)?;
            let order = call.slots(1, &tensor)?;
            if order.len() != tensor.slots().len() {
                return Err(call.usage(format!(
                    "permute needs each of the {} slots once",
                    tensor.slots().len()
                )));
            }
            Ok(tensor.permuted(&order).into())
        },
    ),
    Builtin::pointwise(
        "symmetrize(T, i, j, …)",
        "The average over all orders of the given slots, or of all slots.",
        example!(plane, "symmetrize(tensor(dx, dy))"),
        |call| symmetrize(call, Parity::Even),
    ),
    Builtin::pointwise(
        "antisymmetrize(T, i, j, …)",
        "The signed average over all orders of the given slots, or of all slots.",
        example!(plane, "antisymmetrize(tensor(dx, dy))"),
        |call| symmetrize(call, Parity::Odd),
    ),
    Builtin::pointwise(
        "symmetries(T)",
        "The symmetries of the slots, in words.",
        example!(sphere, "symmetries(riemann(g))"),
        |call| {
            let tensor = call.get::<Tensor>(0)?.with_symmetries_found();
            Ok(field::symmetries(tensor.symmetry())
                .unwrap_or_else(|| "none".into())
                .into())
        },
    ),
    Builtin::pointwise(
        "tensor_type(T)",
        "The numbers of upper and of lower slots.",
        example!(sphere, "tensor_type(riemann(g))"),
        |call| {
            let tensor: Tensor = call.get(0)?;
            Ok([Variance::Upper, Variance::Lower]
                .map(|variance| {
                    tensor
                        .slots()
                        .iter()
                        .filter(|slot| slot.variance == variance)
                        .count()
                })
                .into_iter()
                .collect())
        },
    ),
    Builtin::pointwise(
        "raise(g, T, i, …)",
        "Raises the given slots, or all lower ones; their order is kept.",
        example!(sphere, "raise(g, dph)"),
        |call| move_slots(call, Variance::Upper),
    ),
    Builtin::pointwise(
        "lower(g, T, i, …)",
        "Lowers the given slots, or all upper ones; their order is kept.",
        example!(sphere, "lower(g, riemann(g))"),
        |call| move_slots(call, Variance::Lower),
    ),
    Builtin::new(
        "identity(M)",
        "The identity endomorphism of the tangent bundle of M, or of a bundle; for a number, the identity matrix.",
        example!(plane, "identity(M)"),
        |call| {
            if let Some(size) = call.peek::<usize>(0).filter(|&size| size > 0) {
                budget::check(Limit::Terms, size.saturating_mul(size));
                return Ok(Matrix::identity(size).into());
            }
            let frame = call.peek::<Frame>(0).map_or_else(
                || {
                    call.get::<Bundle>(0)
                        .map(|bundle| call.atlas().frames(&bundle).into_iter().next())
                },
                |frame| Ok(Some(frame)),
            )?;
            Ok(Value::from(Tensor::identity(
                &frame.ok_or_else(|| call.error(0, "this has no chart or frame yet"))?,
            ))
            .labelled("delta"))
        },
    ),
    Builtin::new(
        "endomorphism(F, A)",
        "The endomorphism or automorphism field with the matrix A in a chart or frame.",
        example!(plane, "endomorphism(X, [[0, -1], [1, 0]])(@x)"),
        |call| {
            let frame: Frame = call.get(0)?;
            let (matrix, chart) = call.evaluator.scalar_matrix(call.value(1)?, &frame)?;
            let slots = [Variance::Upper, Variance::Lower]
                .map(|variance| crate::geometry::Slot::new(&frame, variance));
            Ok(Tensor::from_matrix(&chart, slots, Default::default(), &matrix).into())
        },
    ),
    Builtin::new(
        "bracket(v, w)",
        "The Lie bracket of vector fields, and the Schouten-Nijenhuis bracket of multivectors.",
        example!(plane, "bracket(@x, x*@y)"),
        bracket,
    ),
    Builtin::new(
        "lie_derivative(v, T)",
        "The Lie derivative of a scalar, form or tensor along a vector field.",
        example!(sphere, "lie_derivative(@th, g)"),
        lie_derivative,
    ),
];

fn tensor(call: &mut Call) -> Result<Value> {
    let factors: Vec<Value> = [vec![call.get(0)?], call.rest(1)?].concat();
    let is_structure = |value: &Value| {
        matches!(
            value,
            Value::Bundle(_) | Value::Frame(_) | Value::Chart(_) | Value::Connection(_)
        )
    };
    let is_bundle_metric =
        |value: &Value| matches!(value, Value::Metric(metric) if !metric.frame().is_tangent());
    if factors.iter().any(is_structure)
        || factors.iter().all(|f| matches!(f, Value::Metric(_)))
            && factors.iter().any(is_bundle_metric)
    {
        return super::bundles::build(call, Functor::Tensor, 0..call.len());
    }
    let (mut scale, mut product) = (Scalar::one(), None::<Tensor>);
    for (position, factor) in call.atlas().align(&factors)?.iter().enumerate() {
        match (factor.read::<Tensor>(), factor.read::<Scalar>()) {
            (Some(tensor), _) => {
                product = Some(
                    product.map_or(Ok(tensor.clone()), |product| product.product(&tensor, &[]))?,
                )
            }
            (_, Some(scalar)) => scale = scale * scalar,
            _ => {
                return Err(call.error(
                    position,
                    format!(
                        "{} is no tensor",
                        if factor.kind() == Kind::Form {
                            "a mixed form".into()
                        } else {
                            factor.a_kind()
                        }
                    ),
                ));
            }
        }
    }
    Ok(product.map_or_else(
        || scale.clone().into(),
        |product| product.scaled(&scale).into(),
    ))
}

fn dual(call: &mut Call) -> Result<Value> {
    if !matches!(call.value(0)?, Value::Tensor(_) | Value::Form(_)) {
        return super::bundles::build(call, Functor::Dual, 0..1);
    }
    match call.get::<Tensor>(0)?.dual_element() {
        Some(element) => Ok(element.into()),
        None => Err(call
            .error(0, "only an element of a frame has a dual")
            .help("with a metric, use lower(g, v) or raise(g, w)")),
    }
}

fn contract(call: &mut Call) -> Result<Value> {
    let tensor: Tensor = call.get(0)?;
    let Some(other) = call.peek::<Tensor>(2) else {
        let [first, second] = call.slots(1, &tensor)?[..] else {
            return Err(call.usage("contract needs two slots"));
        };
        return Ok(tensor.trace(first, second)?.into());
    };
    let slot = |position: usize, of: &Tensor| {
        let number = call
            .get::<usize>(position)?
            .checked_sub(1)
            .filter(|&slot| slot < of.slots().len());
        number.ok_or_else(|| {
            call.error(
                position,
                format!("slots are numbered from 1 to {}", of.slots().len()),
            )
        })
    };
    let pair = (slot(1, &tensor)?, slot(3, &other)?);
    let (tensor, other) = call.atlas().align(&(tensor, other))?;
    Ok(tensor.product(&other, &[pair])?.into())
}

fn symmetrize(call: &mut Call, parity: Parity) -> Result<Value> {
    let tensor: Tensor = call.get(0)?;
    let slots = if call.len() == 1 {
        (0..tensor.slots().len()).collect()
    } else {
        call.slots(1, &tensor)?
    };
    Ok(tensor.symmetrized(&slots, parity)?.into())
}

fn move_slots(call: &mut Call, variance: Variance) -> Result<Value> {
    let metric: Metric = call.peek(0).map_or_else(|| call.metric(0), Ok)?;
    let (metric, tensor) = call.with_metric(metric, call.get::<Tensor>(1)?)?;
    let mut slots = call.slots(2, &tensor)?;
    if slots.is_empty() {
        let movable = |&slot: &usize| {
            tensor.slots()[slot].variance != variance
                && tensor.slots()[slot].frame == *metric.frame()
        };
        slots = (0..tensor.slots().len()).filter(movable).collect();
    }
    Ok(metric
        .move_slots(&tensor, &slots, variance)?
        .with_symmetries_found()
        .into())
}

fn bracket(call: &mut Call) -> Result<Value> {
    let operands = call
        .atlas()
        .align(&vec![call.get::<Value>(0)?, call.get(1)?])?;
    let frame = operands
        .iter()
        .find_map(|operand| Some(operand.read::<Tensor>()?.slots()[0].frame.clone()));
    let multivector =
        |position: usize| match (operands[position].read::<Tensor>(), &operands[position]) {
            (_, Value::Scalar(scalar)) => Ok((0, exterior::constant(scalar.clone()))),
            (Some(tensor), _) if let Some(terms) = tensor.as_exterior(Variance::Upper) => {
                Ok((tensor.slots().len(), terms))
            }
            _ => Err(call.error(
                position,
                format!(
                    "bracket needs a vector or multivector field, and this is {}",
                    operands[position].a_kind()
                ),
            )),
        };
    let ((p, left), (q, right)) = (multivector(0)?, multivector(1)?);
    let Some(frame) = frame else {
        return Ok(0i64.into());
    };
    Ok(frame.schouten_bracket((p, &left), (q, &right)).into())
}

fn lie_derivative(call: &mut Call) -> Result<Value> {
    let (field, vector) = call
        .atlas()
        .align(&(call.get::<Value>(1)?, call.vector(0)?))?;
    Ok(match field {
        Value::Scalar(scalar) => vector.derivation().apply(&scalar).into(),
        Value::Form(form) => Form::lie_derivative(&form, &vector.vector()).into(),
        other => other
            .read::<Tensor>()
            .map_or_else(|| call.get(1), Ok)?
            .lie_derivative(&vector)?
            .into(),
    })
}
