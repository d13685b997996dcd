//! Pictures, numerical paths, and shown working.

use std::sync::Arc;

use super::call::Call;
use super::entry::Builtin;
use crate::geometry::{Holonomy, Leg, Path, Tensor, Variance};
use crate::language::present::plot;
use crate::language::{Result, Value};
use crate::scalar::Ball;
use crate::typeset::Node;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::unevaluated(
        "explain(expression)",
        "The stages by which a value is reached, each with its formula and its own value.",
        example!(sphere, "explain(integrate(euler(g), X))"),
        |evaluator, expr| evaluator.explain(expr),
    ),
    Builtin::new(
        "plot(things, x in (a, b), …)",
        "A picture of scalars, a density, vector fields, curves, points, a coordinate grid or an embedded surface.",
        "param x\nplot([sin(x), x - x^3/6], x in (-pi, pi))",
        |call| {
            let picture = plot::picture(call.atlas(), &call.rest(0)?)?;
            Ok(Value::Figure(Arc::new(Node::Picture(Arc::new(picture)))))
        },
    ),
    Builtin::new(
        "geodesic(g, p, v, length)",
        "The geodesic from p with velocity v, integrated numerically across charts up to that affine parameter.",
        "use S2\npoint p on S2: th = pi/2, ph = 0\ngeodesic(g, p, -@th, 3*pi/4)",
        |call| {
            let length = call
                .get::<Ball>(3)?
                .real()
                .ok_or_else(|| call.error(3, "a length is a real number"))?;
            let path = Path::geodesic(
                call.atlas(),
                &call.get(0)?,
                call.get(1)?,
                vector(call, 2)?,
                length,
            )?;
            Ok(Value::Path(Arc::new(path)))
        },
    ),
    Builtin::new(
        "transport(nabla, path, v)",
        "Numerical parallel transport of a vector or section along a curve, a geodesic, or a list of them end to end.",
        "use S2\ncurve c on S2 for s in (0, pi): th = pi/3, ph = s\ntransport(g, c, @th)",
        |call| {
            Ok(Value::Path(Arc::new(Path::transport(
                call.atlas(),
                &call.get(0)?,
                legs(call, 1)?,
                &vector(call, 2)?,
            )?)))
        },
    ),
    Builtin::new(
        "holonomy(nabla, loop)",
        "Numerical holonomy: the angle on an oriented surface, the factor on a complex line, else the matrix.",
        "use S2\ncurve c on S2 for s in (-pi, pi): th = pi/4, ph = s\nholonomy(g, c)",
        |call| {
            Ok(
                match Path::holonomy(call.atlas(), &call.get(0)?, legs(call, 1)?)? {
                    Holonomy::Number(number) => number.into(),
                    Holonomy::Matrix(matrix) => matrix.into(),
                },
            )
        },
    ),
    Builtin::new(
        "endpoint(path)",
        "The coordinates at the end of a numerical path, then the components of the vector that it carries.",
        "use H2\npoint p on H2: x = 0, y = 1\nendpoint(geodesic(g, p, @y, 1))",
        |call| match call.value(0)? {
            Value::Path(path) => Ok(path
                .with_error(&[path.end().wrapped(), path.end().carried.clone()].concat())
                .into_iter()
                .collect()),
            other => Err(call.error(
                0,
                format!(
                    "endpoint needs a geodesic or a transport, and this is {}",
                    other.a_kind()
                ),
            )),
        },
    ),
];

/// A vector or section: a field, or its value at a point.
fn vector(call: &Call, position: usize) -> Result<Tensor> {
    let value = match call.value(position)? {
        Value::At(_, value) => value,
        value => value,
    };
    let vector = value
        .read::<Tensor>()
        .filter(|tensor| tensor.has_slots(&[Variance::Upper]));
    vector.ok_or_else(|| {
        call.error(
            position,
            format!(
                "{} needs a vector here, and this is {}",
                call.name,
                value.a_kind()
            ),
        )
    })
}

fn legs(call: &Call, position: usize) -> Result<Vec<Leg>> {
    let pieces = match call.value(position)? {
        Value::List(pieces) if !pieces.is_empty() => pieces,
        piece => std::slice::from_ref(piece),
    };
    let legs = pieces.iter().map(|piece| match piece {
        Value::Map(curve) => Ok(vec![Leg::Curve(curve.clone())]),
        Value::Path(path) => Ok(path.legs.clone()),
        other => Err(call.error(
            position,
            format!(
                "a path is made of curves and geodesics, and this is {}",
                other.a_kind()
            ),
        )),
    });
    Ok(legs.collect::<Result<Vec<_>>>()?.concat())
}
