//! The generators of an algebra, and the names of its basis elements.

use std::fmt;

/// How a basis element is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Label {
    /// Names with their exponents; with none it is 1.
    Product(Vec<(String, u32)>),
    Tensor(Vec<Label>),
}

impl Label {
    pub(crate) const ONE: Self = Self::Product(Vec::new());

    pub(crate) fn name(name: impl Into<String>) -> Self {
        Self::Product(vec![(name.into(), 1)])
    }

    /// The name, if the label is a single one with no exponent.
    pub(in crate::algebra) fn as_name(&self) -> Option<&str> {
        match self {
            Self::Product(factors) if factors.len() == 1 && factors[0].1 == 1 => {
                Some(&factors[0].0)
            }
            _ => None,
        }
    }

    /// The label as one name: `x^2*y` becomes `x2y`.
    pub(in crate::algebra) fn flattened(&self) -> String {
        match self {
            Self::Product(factors) if factors.is_empty() => "one".into(),
            Self::Product(_) => self.to_string().replace(['*', '^'], ""),
            Self::Tensor(factors) => factors
                .iter()
                .map(Self::flattened)
                .collect::<Vec<_>>()
                .join("_"),
        }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let power = |(name, exponent): &(String, u32)| match exponent {
            1 => name.clone(),
            _ => format!("{name}^{exponent}"),
        };
        let joined = match self {
            Self::Product(factors) if factors.is_empty() => "1".into(),
            Self::Product(factors) => factors.iter().map(power).collect::<Vec<_>>().join("*"),
            Self::Tensor(factors) => factors
                .iter()
                .map(Self::to_string)
                .collect::<Vec<_>>()
                .join("⊗"),
        };
        f.write_str(&joined)
    }
}

/// A generator. In an algebra that is given by a table, the letters are the whole basis.
#[derive(Clone, Debug)]
pub(crate) struct Letter {
    pub label: Label,
    pub degree: i64,
}

impl Letter {
    pub(crate) fn named(name: impl Into<String>, degree: i64) -> Self {
        let label = Label::name(name);
        Self { label, degree }
    }

    /// `stem1`, `stem2`, … with these degrees.
    pub(crate) fn numbered(stem: &str, degrees: impl IntoIterator<Item = i64>) -> Vec<Self> {
        let letter = |(degree, number)| Self::named(format!("{stem}{number}"), degree);
        degrees.into_iter().zip(1usize..).map(letter).collect()
    }
}
