//! Declaring what is given by a formula for each coordinate: transitions, points, maps and curves.

use super::atlas::{as_locals, no_chart};
use crate::geometry::{Chart, Manifold, Map, OpenCondition, Point, Tensor, Variance};
use crate::language::eval::environment::Evaluator;
use crate::language::syntax::{self, Assignment, Name, Ranged};
use crate::language::{Diagnostic, Result, Value};
use crate::scalar::{Scalar, Variable};

impl Evaluator<'_> {
    /// One value per coordinate of `chart`. A conjugate follows from its partner, and a coordinate
    /// that is not listed from `unlisted`.
    fn coordinate_values(
        &mut self,
        chart: &Chart,
        assignments: &[Assignment],
        unlisted: impl Fn(&str) -> Option<Scalar>,
    ) -> Result<Vec<Scalar>> {
        let mut given: Vec<(&str, Scalar)> = Vec::new();
        for Assignment { name, value } in assignments {
            if chart.coordinate(&name.text).is_none() {
                let help = format!("its coordinates are {}", chart.frame().members().join(", "));
                return Err(Diagnostic::error(format!(
                    "{} is not a coordinate of {}",
                    name.text, chart.name
                ))
                .help(help)
                .at(name.span));
            }
            if given.iter().any(|(known, _)| *known == name.text) {
                return Err(
                    Diagnostic::error(format!("{} is given twice", name.text)).at(name.span)
                );
            }
            given.push((&name.text, self.typed(value, "a coordinate")?));
        }
        let find = |name: &str| {
            given
                .iter()
                .find(|(known, _)| *known == name)
                .map(|(_, value)| value.clone())
        };
        let value_of = |coordinate: Variable| {
            let (own, partner) = (
                find(coordinate.name()),
                coordinate
                    .complex_parts()
                    .and_then(|parts| find(parts.partner().name())),
            );
            let conjugate = partner.map(|partner| partner.conjugate());
            if let (Some(own), Some(conjugate)) = (&own, &conjugate)
                && !own.same_as(conjugate)
            {
                return Err(Diagnostic::error(format!(
                    "{} must be the conjugate of its partner",
                    coordinate.name()
                ))
                .help("leave the conjugate out: it follows"));
            }
            own.or(conjugate)
                .or_else(|| unlisted(coordinate.name()))
                .ok_or_else(|| {
                    Diagnostic::error(format!(
                        "the coordinate {} of {} is not given",
                        coordinate.name(),
                        chart.name
                    ))
                    .help(format!("add {} = …", coordinate.name()))
                })
        };
        chart.coordinates().into_iter().map(value_of).collect()
    }

    /// The coordinates of `to` as functions of those of `from`; shared names may be left out.
    fn formulas(
        &mut self,
        from: &Chart,
        to: &Chart,
        assignments: &[Assignment],
    ) -> Result<Vec<Scalar>> {
        let is_same_manifold = from.manifold() == to.manifold();
        let shared = |name: &str| {
            from.coordinate(name)
                .filter(|_| is_same_manifold)
                .map(Scalar::from)
        };
        let values = self.with_locals(as_locals(from.coordinates()), |own| {
            own.coordinate_values(to, assignments, shared)
        })?;
        let in_source = |(value, coordinate): (&Scalar, Variable)| {
            self.atlas().express(value, from).map_err(|_| {
                Diagnostic::error(format!(
                    "the formula for {} must use only the coordinates of {}",
                    coordinate.name(),
                    from.name
                ))
                .help(format!("they are {}", from.frame().members().join(", ")))
            })
        };
        values.iter().zip(to.coordinates()).map(in_source).collect()
    }

    pub(super) fn chart_transition(
        &mut self,
        from: &Chart,
        to: &Chart,
        assignments: &[Assignment],
        conditions: &[syntax::Condition],
        inverse: &[Assignment],
    ) -> Result<()> {
        from.manifold()
            .require(to.manifold())
            .map_err(|error| error.help("between manifolds, declare a map"))?;
        let images = self.formulas(from, to, assignments)?;
        for (coordinate, image) in to.coordinates().into_iter().zip(&images) {
            let name = coordinate.name();
            if from
                .coordinate(name)
                .is_some_and(|own| !image.same_as(&own.into()))
            {
                return Err(Diagnostic::error(format!(
                    "{name} is a coordinate of both charts, so it is the same function in both"
                ))
                .help(format!(
                    "give the new coordinate another name, such as {name}'"
                )));
            }
        }
        let conditions = self.with_locals(as_locals(from.coordinates()), |own| {
            own.conditions(conditions)
        })?;
        let mut at_images = crate::scalar::Substitution::new(
            to.coordinates().into_iter().zip(images.iter().cloned()),
        );
        let in_source = |condition: &OpenCondition| {
            condition.try_map(|value| self.atlas().express(&at_images.apply(value)?, from))
        };
        let conditions = conditions
            .iter()
            .map(in_source)
            .collect::<crate::scalar::Result<_>>()?;
        let inverse = if inverse.is_empty() {
            None
        } else {
            Some(self.formulas(to, from, inverse)?)
        };
        if !self
            .atlas_mut()
            .add_transition(from, to, images, conditions, inverse)?
        {
            let (from, to) = (&from.name, &to.name);
            self.warn(
                Diagnostic::error(format!(
                    "no inverse was found, so fields move from {to} to {from} only"
                ))
                .help("declare ranges on which it is one-to-one, or add `inverse …`"),
            );
        }
        Ok(())
    }

    /// The chart that is named, or the newest one of the named manifold that has the assigned names.
    fn chart_for(&mut self, domain: &Name, assignments: &[Assignment]) -> Result<Chart> {
        if let Value::Chart(chart) = self.named(domain)? {
            return Ok(chart);
        }
        let structure = self.atlas().of(&self
            .environment()
            .get(&domain.text)
            .and_then(Value::read::<Manifold>)
            .ok_or_else(|| {
                Diagnostic::error(format!("{} must be a manifold or a chart", domain.text))
                    .at(domain.span)
            })?);
        let count = |chart: &&Chart| {
            assignments
                .iter()
                .filter(|a| chart.coordinate(&a.name.text).is_some())
                .count()
        };
        structure
            .charts
            .iter()
            .max_by_key(count)
            .cloned()
            .ok_or_else(|| no_chart(domain))
    }

    pub(super) fn point(
        &mut self,
        name: &Name,
        domain: &Name,
        assignments: &[Assignment],
    ) -> Result<()> {
        let chart = self.chart_for(domain, assignments)?;
        let values = self.coordinate_values(&chart, assignments, |_| None)?;
        if values
            .iter()
            .flat_map(|value| self.atlas().charts_in(value))
            .any(|own| own.manifold() == chart.manifold())
        {
            return Err(
                Diagnostic::error("the coordinates of a point are constants")
                    .help("use numbers or parameters"),
            );
        }
        let point = Point::new(&name.text, &chart, values)?;
        if point.lies_in(
            self.atlas(),
            &self
                .environment()
                .get(&domain.text)
                .and_then(Value::read)
                .unwrap_or_else(|| chart.domain.clone()),
        ) == crate::scalar::Truth::False
        {
            return Err(Diagnostic::error(format!(
                "the point {} lies outside {}",
                name.text, domain.text
            )));
        }
        self.bind(&name.text, point);
        Ok(())
    }

    pub(super) fn map(
        &mut self,
        name: &Name,
        from: &Name,
        to: &Name,
        assignments: &[Assignment],
        inverse: &[Assignment],
    ) -> Result<()> {
        let (source, to): (Manifold, Chart) = (self.named(from)?, self.chart_for(to, assignments)?);
        let named_chart: Option<Chart> = self.named::<Value>(from)?.read();
        let locals = named_chart.as_ref().map_or_else(
            || self.hidden_coordinates(&source),
            |chart| as_locals(chart.coordinates()),
        );
        let images = self.with_locals(locals, |own| {
            own.coordinate_values(&to, assignments, |_| None)
        })?;
        let used = images
            .iter()
            .flat_map(|image| self.atlas().charts_in(image))
            .next();
        let chart = named_chart
            .or(used)
            .or_else(|| self.atlas().of(&source).charts.first().cloned())
            .ok_or_else(|| no_chart(from))?;
        if *chart.manifold() != source {
            return Err(Diagnostic::error(format!(
                "the formulas must use coordinates of {}, not of {}",
                source.name,
                chart.manifold().name
            )));
        }
        let images = images
            .iter()
            .map(|image| self.atlas().express(image, &chart))
            .collect::<crate::scalar::Result<_>>()?;
        let inverse = if inverse.is_empty() {
            None
        } else {
            Some(self.formulas(&to, &chart, inverse)?)
        };
        self.introduce_map(Map::new(&name.text, &chart, &to, images, inverse)?);
        Ok(())
    }

    /// Binds a map, with a warning if it leaves the ranges of its target. Formulas there were
    /// simplified with those ranges, so they hold only inside them.
    fn introduce_map(&mut self, map: Map) {
        let names: Vec<_> = map.strays().into_iter().map(Variable::name).collect();
        if !names.is_empty() {
            let message = format!(
                "{} leaves the range of {} in {}; results hold only where it stays inside",
                map.name,
                names.join(", "),
                map.to.name
            );
            self.warn(
                Diagnostic::error(message)
                    .help("narrow the ranges of its source, or declare an angle periodic"),
            );
        }
        self.bind(&map.name.clone(), map);
    }

    /// A curve is a map from an interval of its own.
    pub(super) fn curve(
        &mut self,
        name: &Name,
        domain: &Name,
        parameter: &Ranged,
        assignments: &[Assignment],
    ) -> Result<()> {
        let to = self.chart_for(domain, assignments)?;
        let chart = Chart::interval(&name.text, &parameter.name.text, self.range(parameter)?)?;
        self.atlas_mut().add_chart(&chart);
        let images = self.formulas(&chart, &to, assignments)?;
        self.introduce_map(Map::new(&name.text, &chart, &to, images, None)?);
        // The parameter is of use afterwards, unless it would hide a coordinate of the target.
        let (own, frame) = (&parameter.name.text, chart.frame());
        if self
            .atlas()
            .of(to.manifold())
            .charts
            .iter()
            .all(|other| other.coordinate(own).is_none())
        {
            self.imply(own, chart.coordinates()[0]);
            self.imply(&format!("d{own}"), frame.coframe(0));
            self.imply(
                &format!("@{own}"),
                Tensor::basis(&frame, Variance::Upper, 0),
            );
        }
        Ok(())
    }
}
