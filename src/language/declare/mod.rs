//! Evaluating statements.

mod algebras;
mod atlas;
mod bundles;
mod frames;

use super::diagnostic::nearest;
use super::eval::environment::Evaluator;
use super::syntax::{ExprKind, Name, Ranged, Statement, StatementKind, UnknownFunction};
use super::{Diagnostic, Result, Value};
use crate::geometry::ChernConvention;
use crate::scalar::{Function, Symbol, Variable};

impl Evaluator<'_> {
    pub(super) fn statement(&mut self, statement: &Statement) -> Result<()> {
        let outcome = self
            .run(statement)
            .map_err(|error| error.at(statement.span));
        self.place_warnings(statement.span);
        outcome
    }

    fn run(&mut self, statement: &Statement) -> Result<()> {
        use StatementKind as Kind;
        match &statement.kind {
            Kind::Param(parameters) => parameters
                .iter()
                .try_for_each(|parameter| self.parameter(parameter)),
            Kind::Function(functions) => functions
                .iter()
                .try_for_each(|function| self.function(function)),
            Kind::Manifold { name, dimension } => self.manifold(name, dimension),
            Kind::Subset {
                name,
                parent,
                conditions,
            } => self.subset(name, parent, conditions),
            Kind::Chart {
                name,
                domain,
                coordinates,
                conditions,
            } => self.chart(name, domain, coordinates, conditions),
            Kind::Transition {
                from,
                to,
                assignments,
                conditions,
                inverse,
            } => match (self.named(from)?, self.named(to)?) {
                (Value::Chart(from), Value::Chart(to)) => {
                    self.chart_transition(&from, &to, assignments, conditions, inverse)
                }
                _ if !inverse.is_empty() => Err(Diagnostic::error(
                    "a change of frame needs no inverse: it is always found",
                )),
                _ => self.frame_transition(from, to, assignments, conditions),
            },
            Kind::TransitionValue { from, to, value } => self.matrix_transition(from, to, value),
            Kind::Cover { domain, parts } => self.cover(domain, parts),
            Kind::Point {
                name,
                domain,
                assignments,
            } => self.point(name, domain, assignments),
            Kind::Map {
                name,
                from,
                to,
                assignments,
                inverse,
            } => self.map(name, from, to, assignments, inverse),
            Kind::Curve {
                name,
                domain,
                parameter,
                assignments,
            } => self.curve(name, domain, parameter, assignments),
            Kind::Frame {
                name,
                bundle,
                domain,
                members,
            } => self.frame(name, bundle.as_ref(), domain, members),
            Kind::FrameValue { name, value, names } => self.frame_value(name, value, names),
            Kind::Coframe {
                name,
                domain,
                members,
                equations,
            } => self.coframe(name, domain, members, equations),
            Kind::Metric { name, frame, value } => self.metric(name, frame.as_ref(), value),
            Kind::Bundle {
                name,
                base,
                rank,
                complex,
            } => self.bundle(name, base, rank, *complex),
            Kind::BundleValue { name, value } => {
                let bundle: crate::geometry::Bundle = self.typed(value, &name.text)?;
                self.bind(&name.text, bundle);
                Ok(())
            }
            Kind::Connection { name, forms } => self.connection(name, forms),
            Kind::Curvature { name, frame, value } => self.supplied_curvature(name, frame, value),
            Kind::Algebra(presentation) => self.algebra(presentation),
            Kind::AlgebraValue { name, value, names } => self.algebra_value(name, value, names),
            Kind::Use { name, arguments } => self.use_catalogue(name, arguments),
            Kind::Convention { topic, choice } => self.choose_convention(topic, choice),
            Kind::Assert(condition) => {
                let claim = self.condition(condition)?;
                self.assert(&claim)
                    .map_err(|error| error.at(condition.span))
            }
            Kind::Bind {
                name,
                indices,
                value,
            } => {
                let value = self.expression(value)?;
                let value = self.without_indices(value, indices)?;
                value.check_size();
                self.bind(&name.text, value.labelled(&name.text));
                Ok(())
            }
            Kind::Show(expr) => {
                let value = self.expression(expr)?;
                let value = match expr.kind {
                    ExprKind::Condition(_) => self.decide(&value)?.into(),
                    _ => self.without_indices(value, &[])?,
                };
                self.show(statement.span, value);
                Ok(())
            }
        }
    }

    fn parameter(&mut self, parameter: &Ranged) -> Result<()> {
        let range = self.range(parameter)?;
        if range
            .bounds()
            .any(|bound| !self.atlas().charts_in(bound).is_empty())
        {
            let error = Diagnostic::error(
                "a parameter is a constant, so its range cannot depend on coordinates",
            );
            return Err(error.at(parameter.name.span));
        }
        self.bind(
            &parameter.name.text,
            Symbol::real(&parameter.name.text, range, None),
        );
        Ok(())
    }

    fn function(&mut self, declared: &UnknownFunction) -> Result<()> {
        let mut parameters: Vec<Variable> = Vec::new();
        for name in &declared.parameters {
            let parameter = self.named(name)?;
            if parameters.contains(&parameter) {
                return Err(
                    Diagnostic::error(format!("{} is listed twice", name.text)).at(name.span)
                );
            }
            parameters.push(parameter);
        }
        let (name, range) = (
            &declared.function.name.text,
            self.range(&declared.function)?,
        );
        self.bind(
            name,
            Value::Function(Function::declare(name, parameters, range)),
        );
        Ok(())
    }

    fn choose_convention(&mut self, topic: &Name, choice: &Name) -> Result<()> {
        let help = "write `convention chern standard` or `convention chern sage`";
        if topic.text != "chern" {
            return Err(
                Diagnostic::error(format!("there is no convention for {}", topic.text))
                    .help(help)
                    .at(topic.span),
            );
        }
        self.set_convention(match choice.text.as_str() {
            "standard" => ChernConvention::Standard,
            "sage" => ChernConvention::Sage,
            other => {
                let near = nearest(other, ["standard", "sage"].into_iter())
                    .map(|near| format!("did you mean {near}?"));
                let error = Diagnostic::error(format!("{other} is not a Chern convention"));
                return Err(error
                    .help(near.unwrap_or_else(|| help.into()))
                    .at(choice.span));
            }
        });
        Ok(())
    }
}
