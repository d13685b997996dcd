//! Integrals and equations.

use super::call::Call;
use super::entry::Builtin;
use crate::geometry::{Chart, Domain, Form};
use crate::language::syntax::Comparison;
use crate::language::{Diagnostic, Result, Value};
use crate::scalar::integrate::{Integral, integrate};
use crate::scalar::solve::equation::{Root, solve};
use crate::scalar::{Ball, Range, Scalar, Variable};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::new(
        "integrate(w, X, x in (a, b), …)",
        "The integral of the top-degree part over a chart, a subset, or the image of a map; ranges narrow it.",
        example!(sphere, "integrate(euler(g), X)"),
        of_form,
    ),
    Builtin::when(
        |values| matches!(values, [_, Value::Within(..), ..]),
        "integrate(f, x in (a, b), …)",
        "The definite integral of a scalar, outermost variable first.",
        "param x\nintegrate(1/(1 + x^2), x in (-inf, inf))",
        |call| Ok(value_of(integrate(&call.get(0)?, &ranges(call, 1, None)?)?)),
    ),
    Builtin::new(
        "solve(a == b, x)",
        "The real roots of a rational equation within the range of x, ascending; exact if rational or quadratic.",
        "param x\nsolve(x^3 == 2*x, x)",
        roots,
    ),
];

fn value_of(integral: Integral) -> Value {
    match integral {
        Integral::Exact(value) => value.into(),
        Integral::Numerical {
            real,
            imaginary,
            error,
        } => Ball {
            middle: num_complex::Complex64::new(real, imaginary),
            radius: error,
        }
        .into(),
    }
}

/// The arguments `x in (a, b)`; over a chart, each name is read as that chart's coordinate.
fn ranges(call: &Call, from: usize, chart: Option<&Chart>) -> Result<Vec<(Variable, Range)>> {
    let range = |position: usize| {
        let Value::Within(subject, range) = call.value(position)? else {
            return Err(call.error(position, "a range is written x in (a, b)"));
        };
        let variable = subject
            .as_variable()
            .filter(|x| x.symbol().is_some() && x.complex_parts().is_none());
        let variable = variable.ok_or_else(|| {
            call.error(
                position,
                "a range belongs to a real coordinate or parameter",
            )
        })?;
        let Some(chart) = chart else {
            return Ok((variable, range.clone()));
        };
        let own = chart.coordinate(variable.name());
        let own = own.ok_or_else(|| {
            call.error(
                position,
                format!("{} is not a coordinate of {}", variable.name(), chart.name),
            )
        })?;
        Ok((
            own,
            range.try_map(|bound| call.atlas().express(bound, chart))?,
        ))
    };
    let ranges = (from..call.len()).map(range).collect::<Result<Vec<_>>>()?;
    match (1..ranges.len()).find(|&k| {
        ranges[..k]
            .iter()
            .any(|(earlier, _)| *earlier == ranges[k].0)
    }) {
        Some(twice) => Err(call.error(
            from + twice,
            format!("{} has a range already", ranges[twice].0.name()),
        )),
        None => Ok(ranges),
    }
}

/// The chart in which a subset or manifold is known in full.
fn chart_for(call: &Call, domain: &Domain) -> Result<Chart> {
    let found = call.atlas().chart_for_integral(domain);
    found.ok_or_else(|| Diagnostic {
        help: Some(
            "name a chart that misses only a set of measure zero, or a subset of one".into(),
        ),
        ..call.error(
            1,
            format!("it is not known which chart fills {}", domain.name),
        )
    })
}

fn of_form(call: &mut Call) -> Result<Value> {
    let (chart, conditions) = match call.value(1)? {
        Value::Map(map) => (map.from.clone(), Vec::new()),
        Value::Chart(chart) => (chart.clone(), Vec::new()),
        _ => call
            .get::<Domain>(1)
            .and_then(|domain| Ok((chart_for(call, &domain)?, domain.conditions())))?,
    };
    let narrower = ranges(call, 2, Some(&chart))?;
    let form: Form = match (call.value(0)?, call.value(1)?) {
        (zero, _) if zero.is_zero() => return Ok(zero.clone()),
        (Value::Scalar(_), _) => {
            let error = call.error(0, "a chart integrates forms, and this is a scalar");
            return Err(error.help(
                "multiply it by volume(g), or give ranges, as in integrate(f, x in (0, 1))",
            ));
        }
        (_, Value::Map(map)) => map.pull_form(
            call.atlas(),
            &call.get::<Form>(0)?.part(map.source().dimension),
        )?,
        _ => call.get(0)?,
    };
    Ok(value_of(call.atlas().integrate(
        &form,
        &chart,
        &narrower,
        &conditions,
    )?))
}

fn roots(call: &mut Call) -> Result<Value> {
    let value = match call.value(0)? {
        Value::Relation(relation) if let [(Comparison::Equal, right)] = &relation.1[..] => call
            .evaluator
            .sum(&[(1, relation.0.clone()), (-1, right.clone())])?,
        other => other.clone(),
    };
    let (value, symbol) = super::calculus::towards(call.atlas(), &value, call.get(1)?)?;
    let value: Scalar = value
        .read()
        .ok_or_else(|| call.error(0, "solve needs an equation between scalars"))?;
    let solutions = solve(&value, symbol)?;
    if solutions.conditional {
        call.evaluator.warn(
            Diagnostic::error(
                "some of these roots are real, or in range, for only some values of the parameters",
            )
            .help("narrow the ranges of the parameters to settle it"),
        );
    }
    let root = |root: Root| match root {
        Root::Exact(value) => Value::from(value),
        Root::Numerical(isolated) => {
            let (middle, radius) = isolated.approximation();
            Ball {
                middle: middle.into(),
                radius,
            }
            .into()
        }
    };
    Ok(solutions.roots.into_iter().map(root).collect())
}
