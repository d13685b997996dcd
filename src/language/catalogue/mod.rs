//! The catalogue of spaces: scripts in the language, which `use NAME` runs.
//!
//! A single space such as Kerr is a file in `sessions/catalogue/`, compiled into the binary. A
//! family such as the spheres is a `SpaceFamily` in `families.rs`, which writes the script for any
//! dimension. The arguments of `use` replace the `param` statements and bindings that open a
//! script, so those must come first.
//!
//! Start with [`script`]. The statement itself is in `declare/catalogue.rs`.

mod families;

use std::borrow::Cow;

use crate::budget;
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

/// The names that lists show, in their order.
pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    let scripts = SCRIPTS.iter().map(|(name, _)| *name);
    scripts.clone().take(1).chain(USUAL).chain(scripts.skip(1))
}

/// The text of a space's script; `None` for an unknown name, or a dimension over the limit.
pub(crate) fn script(name: &str) -> Option<Cow<'static, str>> {
    if let Some((_, script)) = SCRIPTS.iter().find(|(known, _)| *known == name) {
        return Some(Cow::Borrowed(script));
    }
    let (family, dimension) =
        member(name).filter(|(_, dimension)| *dimension <= budget::limits().dimension)?;
    Some(Cow::Owned((family.script)(dimension)))
}

/// The number in the name of a member of a family: 3 for `CP3`.
pub(super) fn dimension(name: &str) -> Option<usize> {
    member(name).map(|(_, dimension)| dimension)
}

fn member(name: &str) -> Option<(&'static families::SpaceFamily, usize)> {
    let (prefix, digits) = name.split_at(name.find(|letter: char| letter.is_ascii_digit())?);
    let family = FAMILIES.iter().find(|family| family.prefix == prefix)?;
    Some((
        family,
        digits.parse().ok().filter(|&dimension| dimension > 0)?,
    ))
}
