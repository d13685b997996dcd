//! Declared objects, written much as they were declared.

use super::field::{basis, exterior, frame_definitions};
use super::{Constant, Node, Relation, Spelling, TermSign, scalar};
use crate::algebra::classes::class::{Class, ClassKind, FibreField};
use crate::geometry::{
    Bundle, Chart, Domain, DomainShape, Frame, Manifold, Map, OpenCondition, Path, Point,
    Requirement, Variance,
};
use crate::scalar::{Ball, Range, Scalar, Variable};

pub(crate) fn short(value: &Scalar) -> Node {
    scalar(value, Spelling::SHORT)
}

/// Items in a row, with commas between them.
pub(crate) fn listed(items: impl IntoIterator<Item = Node>) -> Node {
    let pieces = items.into_iter().flat_map(|item| [Node::text(", "), item]);
    Node::Row(pieces.skip(1).collect())
}

pub(crate) fn infinity(sign: TermSign) -> Node {
    super::sum_of(vec![(sign, Node::Constant(Constant::Infinity))])
}

pub(crate) fn ranged(subject: Node, range: &Range) -> Node {
    match (&range.lower, &range.upper) {
        (None, None) => subject,
        (Some(lower), None) => subject.relation(Relation::Greater, short(lower)),
        (None, Some(upper)) => subject.relation(Relation::Less, short(upper)),
        (Some(lower), Some(upper)) => {
            subject.relation(Relation::In, Node::Tuple(vec![short(lower), short(upper)]))
        }
    }
}

pub(crate) fn condition(condition: &OpenCondition) -> Node {
    let relation = if condition.requirement == Requirement::Positive {
        Relation::Greater
    } else {
        Relation::NotEqual
    };
    short(&condition.value).relation(relation, Node::number(0))
}

fn with_conditions(mut row: Vec<Node>, conditions: &[OpenCondition]) -> Node {
    if !conditions.is_empty() {
        row.extend([
            Node::text(" where "),
            listed(conditions.iter().map(condition)),
        ]);
    }
    Node::Row(row)
}

pub(crate) fn manifold(manifold: &Manifold) -> Node {
    Node::text(format!(
        "manifold {} of dimension {}",
        manifold.name, manifold.dimension
    ))
}

pub(crate) fn domain(domain: &Domain) -> Node {
    let heading = Node::text(format!(
        "open subset {} of {}",
        domain.name, domain.manifold.name
    ));
    match &domain.shape {
        DomainShape::Part(_, conditions) => with_conditions(vec![heading], conditions),
        _ => heading,
    }
}

/// The coordinates with their ranges and conditions.
pub(crate) fn coordinates(chart: &Chart) -> Node {
    let items = chart.directions.iter().filter_map(|direction| {
        let Some(symbol) = direction.coordinate.and_then(Variable::symbol) else {
            return Some(Node::name(&direction.name));
        };
        let item = ranged(Node::name(&symbol.name), &symbol.range);
        match &symbol.complex {
            Some(parts) if parts.is_conjugate => None,
            Some(_) => Some(Node::Row(vec![item, Node::text(" complex")])),
            None if direction.is_periodic => Some(Node::Row(vec![item, Node::text(" periodic")])),
            None => Some(item),
        }
    });
    with_conditions(vec![listed(items)], &chart.conditions)
}

pub(crate) fn chart(chart: &Chart) -> Node {
    let kind = if chart.has_all_coordinates() {
        "chart"
    } else {
        "coframe"
    };
    let heading = Node::Row(vec![
        Node::text(format!(
            "{kind} {} on {}: ",
            chart.name,
            chart.manifold().name
        )),
        coordinates(chart),
    ]);
    let frame = chart.frame();
    let equations = frame
        .structure()
        .iter()
        .enumerate()
        .filter(|(_, terms)| !terms.is_empty())
        .map(|(position, terms)| {
            let left = Node::Call("d".into(), vec![basis(&frame, Variance::Lower, position)]);
            left.relation(
                Relation::Is,
                exterior(&frame, Variance::Lower, terms, Spelling::SHORT),
            )
        });
    stacked(heading, equations.collect())
}

fn stacked(heading: Node, mut lines: Vec<Node>) -> Node {
    if lines.is_empty() {
        return heading;
    }
    lines.insert(0, heading);
    Node::Lines(lines)
}

/// `x = …` for each coordinate, conjugates left out.
pub(crate) fn assignments(chart: &Chart, values: &[Scalar], spelling: Spelling) -> Vec<Node> {
    let pairs = chart.coordinates().into_iter().zip(values);
    let pairs = pairs.filter(|(x, _)| !x.complex_parts().is_some_and(|parts| parts.is_conjugate));
    pairs
        .map(|(x, value)| Node::name(x.name()).relation(Relation::Is, scalar(value, spelling)))
        .collect()
}

pub(crate) fn point(point: &Point) -> Node {
    let heading = format!("point {} on {}: ", point.name, point.chart.manifold().name);
    Node::Row(vec![
        Node::text(heading),
        listed(assignments(
            &point.chart,
            &point.coordinates,
            Spelling::SHORT,
        )),
    ])
}

pub(crate) fn map(map: &Map, spelling: Spelling) -> Node {
    let heading = Node::text(format!(
        "map {} from {} to {}",
        map.name,
        map.source().name,
        map.target().name
    ));
    stacked(heading, assignments(&map.to, &map.images, spelling))
}

/// Whether a character can be part of a name in its standard spelling.
pub(crate) fn is_name_letter(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '_' | '\'')
}

/// A name that can be declared: `Phi(p)` becomes `Phi_p`.
fn declarable(name: &str) -> String {
    let words = name.split(|letter| !is_name_letter(letter));
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    words.join("_")
}

fn statement(mut heading: Vec<Node>, chart: &Chart, values: &[Scalar]) -> Node {
    let formulas = listed(assignments(chart, values, Spelling::SHORT));
    heading.extend([Node::text(": "), formulas]);
    Node::Row(heading)
}

/// The statement that declares the point again.
pub(crate) fn point_statement(point: &Point) -> Node {
    let heading = format!("point {} on {}", declarable(&point.name), point.chart.name);
    statement(vec![Node::text(heading)], &point.chart, &point.coordinates)
}

/// The statement that declares the map again.
pub(crate) fn map_statement(map: &Map) -> Node {
    let (name, from, to) = (declarable(&map.name), &map.from.name, &map.to.name);
    let heading = if map.from.is_interval {
        let start = Node::text(format!("curve {name} on {to} for "));
        vec![start, coordinates(&map.from)]
    } else {
        vec![Node::text(format!("map {name} from {from} to {to}"))]
    };
    statement(heading, &map.to, &map.images)
}

pub(crate) fn bundle(bundle: &Bundle) -> Node {
    let field = if bundle.field() == FibreField::Real {
        "real"
    } else {
        "complex"
    };
    Node::text(format!(
        "{field} bundle {} of rank {} on {}",
        bundle.name(),
        bundle.rank(),
        bundle.base().name
    ))
}

pub(crate) fn frame(frame: &Frame, spelling: Spelling) -> Node {
    let heading = format!(
        "frame {} of {} on {}",
        frame.name(),
        frame.bundle().name(),
        frame.chart().name
    );
    match frame_definitions(frame, spelling) {
        none if none.is_empty() => Node::Row(vec![
            Node::text(format!("{heading}: ")),
            listed(frame.members().into_iter().map(Node::name)),
        ]),
        definitions => stacked(Node::text(heading), definitions),
    }
}

/// Where a numerical path ends, and with what vector.
pub(crate) fn path(path: &Path) -> Node {
    let end = path.end();
    let named = |names: Vec<Node>, values: Vec<Ball>| {
        let line = |(name, value): (Node, Ball)| name.relation(Relation::Is, numerical(&value));
        names.into_iter().zip(values).map(line).collect::<Vec<_>>()
    };
    let coordinates = end
        .chart
        .coordinates()
        .into_iter()
        .map(|x| Node::name(x.name()));
    let mut lines = vec![Node::text(format!(
        "numerical path, ending in {} at",
        end.chart.name
    ))];
    lines.extend(named(
        coordinates.collect(),
        path.with_error(&end.wrapped()),
    ));
    if !end.carried.is_empty() {
        let elements =
            (0..end.frame.rank()).map(|position| basis(&end.frame, Variance::Upper, position));
        lines.push(Node::text("with a vector of components"));
        lines.extend(named(
            elements.map(|element| Node::List(vec![element])).collect(),
            path.with_error(&end.carried),
        ));
    }
    Node::Lines(lines)
}

pub(crate) fn class(class: &Class) -> Node {
    let kind = match class.kind {
        ClassKind::Multiplicative => "multiplicative",
        ClassKind::Additive => "additive",
        ClassKind::Pfaffian => "pfaffian",
    };
    Node::Call(
        kind.into(),
        vec![Node::name(class.variable.name()).relation(Relation::To, short(&class.function))],
    )
}

/// A numerical result, to the digits that its error leaves. A near integer is named, not claimed.
pub(crate) fn numerical(value: &Ball) -> Node {
    let size = value.middle.norm().max(value.radius);
    // One digit past the error, so that rounding adds little to it.
    let digits = ((size.log10().floor() - value.radius.log10().floor()) as usize).clamp(0, 14) + 2;
    let number = |part: f64| {
        let magnitude = part.abs().log10().floor() as i64;
        let decimals = (digits as i64 - 1 - size.log10().floor() as i64).max(0) as usize;
        let text = if (-4..15).contains(&magnitude) {
            format!("{:.decimals$}", part.abs())
        } else {
            format!("{:.*e}", digits - 1, part.abs())
        };
        (TermSign::minus_if(part < 0.0), Node::Number(text))
    };
    let (real, imaginary) = (value.middle.re, value.middle.im);
    let mut terms: Vec<_> = (real.abs() > value.radius)
        .then(|| number(real))
        .into_iter()
        .collect();
    if imaginary.abs() > value.radius {
        let (sign, digits) = number(imaginary);
        terms.push((
            sign,
            Node::Product(
                super::Operator::Times,
                vec![digits, Node::Constant(Constant::ImaginaryUnit)],
            ),
        ));
    }
    let is_near = (value.middle - real.round()).norm() <= 2.0 * value.radius && value.radius < 1e-3;
    Node::Approximate {
        value: Box::new(super::sum_of(terms)),
        error: Some(Box::new(Node::Number(format!(
            "{:.1e}",
            value.radius * 1.05
        )))),
        remark: is_near.then(|| format!("near the integer {}", real.round() + 0.0)),
    }
}
