//! Readers of each output format. Those for typeset formats first rewrite them as plain text.
//! Whatever a reader does not know is an error.

mod latex;
mod linear;
mod pretty;
mod tree;

use num_complex::Complex64;

use crate::points::Point;
use tree::Tree;

/// A printed formula with its "where" lines.
pub struct Reading {
    formula: Tree,
    definitions: Vec<(String, Tree)>,
}

impl Reading {
    /// From plain text: the formula, and then lines `name = value`.
    fn new(formula: &str, definitions: &[String]) -> Result<Self, String> {
        let definition = |line: &String| {
            let (name, value) = line.split_once('=').ok_or("a where line lacks =")?;
            Ok((name.trim().to_owned(), linear::parse(value)?))
        };
        let definitions: Result<_, String> = definitions.iter().map(definition).collect();
        Ok(Self {
            formula: linear::parse(formula)?,
            definitions: definitions?,
        })
    }

    pub fn has_where_lines(&self) -> bool {
        !self.definitions.is_empty()
    }

    /// The value. A pole, a 0/0 and a name that nothing defines are errors.
    pub fn at(&self, point: &Point) -> Result<Complex64, String> {
        self.formula.value(point, &self.definitions)
    }
}

pub type Reader = fn(&str) -> Result<Reading, String>;

pub fn plain(text: &str) -> Result<Reading, String> {
    Reading::new(text, &[])
}

pub fn python(text: &str) -> Result<Reading, String> {
    if text.contains('^') {
        return Err("^ is no power in Python".into());
    }
    plain(&text.replace("**", "^"))
}

pub fn latex(text: &str) -> Result<Reading, String> {
    let lines = latex::as_plain_lines(text)?;
    Reading::new(&lines[0], &lines[1..])
}

/// LaTeX that may have no "where" lines.
pub fn self_contained_latex(text: &str) -> Result<Reading, String> {
    match latex(text)? {
        reading if reading.has_where_lines() => Err("it is not self-contained".into()),
        reading => Ok(reading),
    }
}

pub fn pretty(text: &str) -> Result<Reading, String> {
    let lines = pretty::as_plain_lines(text)?;
    Reading::new(&lines[0], &lines[1..])
}

/// What `numerical` shows as plain text: `≈ value ± error`.
pub fn approximation(text: &str) -> Result<Reading, String> {
    let rest = text.strip_prefix("≈ ").ok_or("it does not start with ≈")?;
    plain(rest.split_once(" ± ").map_or(rest, |(value, _)| value))
}

#[test]
fn a_formula_without_a_value_is_an_error() {
    let point = &crate::points::special_points()[0];
    let value = |reader: Reader, text| reader(text).and_then(|reading| reading.at(point));
    assert_eq!(value(plain, "-x^2/2*y + 1"), Ok((-17.0).into()));
    let faulty: [(Reader, &str); 9] = [
        (plain, "(1 - sin(pi/2))/cos(pi/2)^2"),
        (plain, "(sqrt(x^2 + y^2) - 2*m)/(x^2 + y^2 - 4*m^2)"),
        (plain, "s + 1"),
        (plain, "x y"),
        (python, "x^2"),
        (latex, r"\left(x\right|"),
        (
            latex,
            r"\begin{aligned} &s \\ &\text{where } s = s \end{aligned}",
        ),
        (pretty, "|x + 1"),
        (pretty, "x +\n    y"),
    ];
    for (reader, text) in faulty {
        assert!(value(reader, text).is_err(), "{text}");
    }
}
