//! The catalogue of spaces: scripts in the language, which `use NAME` runs.

mod families;

use std::borrow::Cow;

use super::diagnostic::nearest;
use super::eval::environment::Evaluator;
use super::syntax::{self, Argument, Name, Ranged, Statement, StatementKind};
use super::{Diagnostic, Result};
use crate::budget::{self, Limit};
use crate::scalar::Scalar;
use families::FAMILIES;

macro_rules! scripts {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("../../../sessions/catalogue/", $name, ".holo")))),*]
    };
}

const SCRIPTS: &[(&str, &str)] = scripts![
    "S2",
    "Minkowski",
    "Schwarzschild",
    "ReissnerNordstrom",
    "Kerr",
    "FLRW",
    "deSitter",
    "TaubNUT"
];

/// The members of the families that lists show. Any other dimension may be asked for.
const USUAL: [&str; 9] = ["R2", "R3", "S3", "S4", "T2", "H2", "RP2", "CP1", "CP2"];

pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    let scripts = SCRIPTS.iter().map(|(name, _)| *name);
    scripts.clone().take(1).chain(USUAL).chain(scripts.skip(1))
}

pub(crate) fn script(name: &str) -> Option<Cow<'static, str>> {
    if let Some((_, script)) = SCRIPTS.iter().find(|(known, _)| *known == name) {
        return Some(Cow::Borrowed(script));
    }
    let (family, dimension) =
        member(name).filter(|(_, dimension)| *dimension <= budget::limits().dimension)?;
    Some(Cow::Owned((family.script)(dimension)))
}

fn member(name: &str) -> Option<(&'static families::SpaceFamily, usize)> {
    let (prefix, digits) = name.split_at(name.find(|letter: char| letter.is_ascii_digit())?);
    let family = FAMILIES.iter().find(|family| family.prefix == prefix)?;
    Some((
        family,
        digits.parse().ok().filter(|&dimension| dimension > 0)?,
    ))
}

/// The name that one of a script's opening statements declares, if an argument may replace it.
fn parameter(statement: &Statement) -> Option<(&Name, Option<&Ranged>)> {
    match &statement.kind {
        StatementKind::Param(ranged) if ranged.len() == 1 => {
            Some((&ranged[0].name, ranged.first()))
        }
        StatementKind::Bind { name, .. } => Some((name, None)),
        _ => None,
    }
}

impl Evaluator<'_> {
    pub(super) fn use_catalogue(&mut self, name: &Name, arguments: &[Argument]) -> Result<()> {
        budget::check(
            Limit::Dimension,
            member(&name.text).map_or(0, |(_, dimension)| dimension),
        );
        let script = script(&name.text).ok_or_else(|| {
            let help = match nearest(&name.text, names()) {
                Some(near) => format!("did you mean {near}?"),
                None => format!(
                    "it has {}, and the same families in other dimensions",
                    names().collect::<Vec<_>>().join(", ")
                ),
            };
            Diagnostic::error(format!("the catalogue has no {}", name.text))
                .help(help)
                .at(name.span)
        })?;
        let statements = syntax::parse(&script)?;
        let parameters: Vec<_> = statements.iter().map_while(parameter).collect();
        let mut given: Vec<Option<Scalar>> = vec![None; statements.len()];
        for (position, argument) in arguments.iter().enumerate() {
            let slot = match &argument.name {
                Some(wanted) => parameters
                    .iter()
                    .position(|(name, _)| name.text == wanted.text),
                None => Some(position).filter(|&position| position < parameters.len()),
            };
            let slot = slot.filter(|&slot| given[slot].is_none()).ok_or_else(|| {
                let known: Vec<_> = parameters
                    .iter()
                    .map(|(name, _)| name.text.as_str())
                    .collect();
                let error =
                    Diagnostic::error(format!("{} has no use for this argument", name.text));
                error
                    .help(
                        format!("write use {}({})", name.text, known.join(", ")).replace("()", ""),
                    )
                    .at(argument.value.span)
            })?;
            given[slot] = Some(self.argument(argument, parameters[slot])?);
        }
        // The places of what goes wrong in the script are of no use in the user's text.
        for (statement, given) in statements.iter().zip(given) {
            match parameter(statement).zip(given) {
                Some(((name, _), value)) => self.bind(&name.text, value),
                None => self.statement(statement).map_err(|error| Diagnostic {
                    span: None,
                    ..error
                })?,
            }
        }
        Ok(())
    }

    fn argument(
        &mut self,
        argument: &Argument,
        (name, ranged): (&Name, Option<&Ranged>),
    ) -> Result<Scalar> {
        let value: Scalar = self.typed(&argument.value, &name.text)?;
        let margins = match ranged {
            Some(ranged) => self.range(ranged)?.margins(&value),
            None => Vec::new(),
        };
        let is_fraction =
            ranged.is_none() && value.symbols().is_empty() && value.as_integer().is_none();
        let complaint = match () {
            () if !value.is_real() || !self.atlas().charts_in(&value).is_empty() => {
                "must be a real constant"
            }
            () if margins.iter().any(|margin| margin.sign().is_non_positive()) => {
                "must be positive"
            }
            () if is_fraction => "must be an integer",
            () => return Ok(value),
        };
        Err(Diagnostic::error(format!("{} {complaint}", name.text)).at(argument.value.span))
    }
}
