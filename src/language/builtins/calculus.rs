//! Derivatives, substitution, series, and ways of writing a scalar.

use std::sync::Arc;

use super::call::Call;
use super::entry::Builtin;
use crate::budget::{self, Limit};
use crate::geometry::{Atlas, Located, Place};
use crate::language::syntax::Comparison;
use crate::language::value::expect;
use crate::language::{Diagnostic, Result, Value};
use crate::scalar::{Ball, Derivation, LimitPoint, Range, Scalar, Substitution, Variable};
use crate::typeset::{self, Node, Spelling, TermSign};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::new(
        "diff(f, x, …)",
        "The partial derivative of each component; a number repeats the variable before it.",
        "param x\ndiff(x*sin(x), x, 2)",
        diff,
    ),
    Builtin::new(
        "subs(f, x = a, …)",
        "Substitutes at once for symbols and unknown functions; `k == a` replaces a term such as diff(w, t).",
        "param t, b\nfunction w(t)\nsubs(diff(w, t)/w, w = exp(b*t))",
        subs,
    ),
    Builtin::new(
        "series(f, x, n)",
        "The Taylor or Laurent series of each component up to x^n, about 0 or, with x = a, about a.",
        "param x\nseries(x/(1 - exp(-x)), x, 4)",
        series,
    ),
    Builtin::new(
        "limit(f, x = a)",
        "The limit, where f has a series at a.",
        "param x\nlimit(sin(3*x)/x, x = 0)",
        limit,
    ),
    Builtin::new(
        "factor(f)",
        "Shows a scalar completely factored.",
        "param x\nfactor(x^4 - 1)",
        |call| spelled(call, Spelling::FACTORED),
    ),
    Builtin::new(
        "expand(f)",
        "Shows a scalar with its numerator multiplied out.",
        "param x\nexpand((x + 1)^3)",
        |call| spelled(call, Spelling::EXPANDED),
    ),
    Builtin::new(
        "simplify(f)",
        "The value itself: every result is simplified already.",
        "param x\nsimplify(sin(x)^2 + cos(x)^2)",
        |call| call.get(0),
    ),
    Builtin::new(
        "numerator(f)",
        "The numerator, as it is printed.",
        "param x\nnumerator(1/x + 1)",
        |call| Ok(call.get::<Scalar>(0)?.printed_numerator().into()),
    ),
    Builtin::new(
        "denominator(f)",
        "The denominator, as it is printed.",
        "param x\ndenominator(1/x + 1)",
        |call| Ok(call.get::<Scalar>(0)?.printed_denominator().into()),
    ),
    Builtin::new(
        "numerical(x)",
        "The floating-point value of a constant, with its error.",
        "numerical(pi^2/6)",
        numerical,
    ),
];

/// The value in a chart that has the symbol, and the symbol there. A coordinate name that the
/// value's own chart has is read in that chart.
pub(super) fn towards(atlas: &Atlas, value: &Value, symbol: Variable) -> Result<(Value, Variable)> {
    let (Some(chart), Some(own)) = (atlas.chart_of(symbol), value.chart(atlas)) else {
        return Ok((value.clone(), symbol));
    };
    Ok(match own.coordinate(symbol.name()) {
        Some(same) if own.manifold() == chart.manifold() => (value.clone(), same),
        _ => (value.to(atlas, &Place::new(chart, []))?, symbol),
    })
}

fn diff(call: &mut Call) -> Result<Value> {
    let mut value = call.value(0)?.clone();
    let mut last = call.get::<Variable>(1)?;
    for position in 1..call.len() {
        let repeats = call.peek::<usize>(position);
        last = if repeats.is_some() {
            last
        } else {
            call.get(position)?
        };
        if call.peek::<usize>(position + 1).is_some() && repeats.is_none() {
            continue;
        }
        budget::check(Limit::Exponent, repeats.unwrap_or(1));
        let (moved, symbol) = towards(call.atlas(), &value, last)?;
        let derivation = Derivation::along(symbol);
        value = moved.map_scalars(&mut |scalar| {
            Ok((0..repeats.unwrap_or(1)).fold(scalar.clone(), |s, _| derivation.apply(&s)))
        })?;
    }
    Ok(value)
}

/// Results were simplified with the declared range, so a value outside it would make them wrong.
fn check_range(name: &str, range: &Range, image: &Scalar, others: &mut Substitution) -> Result<()> {
    let range = range
        .try_map(|bound| others.apply(bound))
        .unwrap_or_default();
    if range.excludes(image) {
        let range = typeset::plain(&typeset::declaration::ranged(Node::name(name), &range));
        return Err(Diagnostic::error(format!(
            "this value lies outside the declared range, {range}"
        ))
        .help("widen the range where it is declared"));
    }
    Ok(())
}

fn subs(call: &mut Call) -> Result<Value> {
    let mut value = call.value(0)?.clone();
    let (mut images, mut functions, mut ranges) = (Vec::new(), Vec::new(), Vec::new());
    let mut pairs = Vec::new();
    for (name, image) in call.all_named() {
        pairs.push((
            call.evaluator.named::<Value>(name)?,
            image.clone(),
            Some(name.span),
        ));
    }
    for position in 1..call.len() {
        match call.value(position)? {
            Value::Relation(relation) if let [(Comparison::Equal, image)] = &relation.1[..] => {
                pairs.push((relation.0.clone(), image.clone(), None))
            }
            _ => return Err(call.error(position, "subs needs pairs such as x = 1")),
        }
    }
    for (target, image, span) in pairs {
        let placed = |error: Diagnostic| Diagnostic { span, ..error };
        let image: Scalar = expect(&image, "what is substituted").map_err(placed)?;
        if let Value::Function(function) = target {
            let own = function
                .parameters
                .iter()
                .find_map(|&parameter| call.atlas().chart_of(parameter));
            let body = own
                .and_then(|chart| call.atlas().express(&image, chart).ok())
                .unwrap_or(image);
            ranges.push((
                function.name.clone(),
                function.range.clone(),
                body.clone(),
                span,
            ));
            functions.push((function, body));
            continue;
        }
        let kernel = target
            .read::<Scalar>()
            .and_then(|scalar| scalar.as_variable());
        let kernel = kernel.ok_or_else(|| {
            placed(
                call.usage("only a symbol, an unknown function or a single term can be replaced"),
            )
        })?;
        let is_present = |value: &Value| {
            value
                .scalars()
                .iter()
                .any(|scalar| scalar.depends_on(kernel))
        };
        let (moved, kernel) = towards(call.atlas(), &value, kernel).or_else(|error| {
            if is_present(&value) {
                Ok((value.clone(), kernel))
            } else {
                Err(error)
            }
        })?;
        value = moved;
        ranges.extend(kernel.symbol().map(|symbol| {
            (
                symbol.name.clone(),
                symbol.range.clone(),
                image.clone(),
                span,
            )
        }));
        images.push((kernel, image));
    }
    let mut by_functions = functions
        .into_iter()
        .fold(Substitution::default(), |all, (function, body)| {
            all.with_function(function, body)
        });
    let mut by_symbols = Substitution::with_conjugates(&images);
    for (name, range, image, span) in &ranges {
        check_range(name, range, image, &mut by_symbols).map_err(|error| Diagnostic {
            span: *span,
            ..error
        })?;
    }
    if value
        .scalars()
        .iter()
        .any(|scalar| by_symbols.turns_complex(scalar))
    {
        call.evaluator.warn(
            Diagnostic::error("this makes a root or logarithm complex that was taken to be real")
                .help("any abs, conj, re or im around it is then wrong: substitute first"),
        );
    }
    Ok(value.map_keeping_kind(&mut |scalar| by_symbols.apply(&by_functions.apply(scalar)?))?)
}

/// The value, the variable, the point, and the position of the next argument.
fn expansion_point(call: &mut Call) -> Result<(Value, Variable, Scalar, usize)> {
    let (symbol, point, next) = match call.all_named() {
        [(name, point)] => (call.evaluator.named(name)?, expect(point, "the point")?, 1),
        [] => (call.get(1)?, Scalar::zero(), 2),
        [_, (name, _), ..] => return Err(call.usage("a series has one variable").at(name.span)),
    };
    let (value, symbol) = towards(call.atlas(), call.value(0)?, symbol)?;
    if point.depends_on(symbol) {
        return Err(call.usage("the point must not depend on the variable"));
    }
    check_range(
        symbol.name(),
        &symbol.range(),
        &point,
        &mut Substitution::default(),
    )?;
    Ok((value, symbol, point, next))
}

fn series(call: &mut Call) -> Result<Value> {
    let (value, symbol, point, next) = expansion_point(call)?;
    let order: i64 = call.get(next)?;
    let terms = |scalar: &Scalar| scalar.series_terms(symbol, &point, order);
    if let Value::Scalar(scalar) = &value {
        let terms = terms(scalar)?;
        let node = typeset::sum_of(
            terms
                .iter()
                .map(|term| typeset::signed(term, Spelling::SHORT))
                .collect(),
        );
        return Ok(Value::Presented(terms.iter().sum(), Arc::new(node)));
    }
    Ok(value.map_keeping_kind(&mut |scalar| Ok(terms(scalar)?.iter().sum()))?)
}

fn limit(call: &mut Call) -> Result<Value> {
    let (value, symbol, point) = match call.all_named() {
        [(name, Value::Infinity(sign))] => {
            let named = call.evaluator.named(name)?;
            let (value, symbol) = towards(call.atlas(), call.value(0)?, named)?;
            let (point, end) = match sign {
                TermSign::Plus => (LimitPoint::PlusInfinity, symbol.range().upper),
                TermSign::Minus => (LimitPoint::MinusInfinity, symbol.range().lower),
            };
            if end.is_some() {
                return Err(call.usage(format!(
                    "the range of {} ends before this infinity",
                    name.text
                )));
            }
            (value, symbol, point)
        }
        _ => {
            let (value, symbol, point, _) = expansion_point(call)?;
            (value, symbol, LimitPoint::Finite(point))
        }
    };
    Ok(value.map_keeping_kind(&mut |scalar| scalar.finite_limit(symbol, &point))?)
}

fn spelled(call: &mut Call, spelling: Spelling) -> Result<Value> {
    Ok(match call.value(0)? {
        Value::Scalar(scalar) => {
            Value::Presented(scalar.clone(), Arc::new(typeset::scalar(scalar, spelling)))
        }
        other => other.clone(),
    })
}

fn numerical(call: &mut Call) -> Result<Value> {
    match call.value(0)? {
        Value::List(items) => items
            .iter()
            .map(|item| call.evaluator.call_builtin("numerical", vec![item.clone()]))
            .collect(),
        Value::Scalar(scalar)
            if let Some(symbol) = scalar.constant_if_hidden().symbols().first() =>
        {
            let name = symbol.name();
            Err(Diagnostic::error(format!("{name} has no numerical value"))
                .help(format!("give it one with subs(…, {name} = …)")))
        }
        Value::Scalar(scalar) if scalar.constant_if_hidden().approximate().is_none() => {
            Err(Diagnostic::error(
                "this has no floating-point value: it is too large, or too near a singularity",
            ))
        }
        _ => Ok(call.get::<Ball>(0)?.into()),
    }
}
