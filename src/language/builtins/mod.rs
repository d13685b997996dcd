//! The table of built-ins. It feeds evaluation, completion, help and the reference page.

/// The declarations that the examples start from.
macro_rules! example {
    (plane $text:literal) => { concat!("manifold M dim 2\nchart X on M: x, y\n", $text) };
    (space $text:literal) => {
        concat!("manifold M dim 3\nchart X on M: x, y, z\nmetric g = dx^2 + dy^2 + dz^2\n", $text)
    };
    (sphere $text:literal) => {
        concat!("manifold S2 dim 2\nchart X on S2: th in (0, pi), ph in (0, 2*pi)\nmetric g = dth^2 + sin(th)^2*dph^2\n", $text)
    };
    (polar $text:literal) => {
        concat!("manifold M dim 2\nchart C on M: x, y\nchart P on M: r > 0, th in (-pi, pi)\ntransition P -> C: x = r*cos(th), y = r*sin(th)\n", $text)
    };
    (schwarzschild $text:literal) => {
        concat!("param m > 0\nmanifold M dim 4\nchart X on M: t, r > 2*m, th in (0, pi), ph in (0, 2*pi)\n",
            "metric g = -(1 - 2*m/r)*dt^2 + dr^2/(1 - 2*m/r) + r^2*(dth^2 + sin(th)^2*dph^2)\n", $text)
    };
    (surface $text:literal) => {
        concat!("manifold S dim 2\nchart U on S: u, v\nmanifold R3 dim 3\nchart C on R3: x, y, z\nmetric h = dx^2 + dy^2 + dz^2\n",
            "map Phi from S to R3: x = u, y = v, z = u*v\n", $text)
    };
    (line_bundle $text:literal) => {
        concat!("manifold CP1 dim 2\nchart U on CP1: z complex\nbundle L on CP1 rank 1 complex\nframe F of L on U: e\n",
            "connection nabla in F = [[zbar/(1 + z*zbar)*dz]]\n", $text)
    };
    (gauge_field $text:literal) => {
        concat!("manifold M dim 4\nchart X on M: x, y, u, v\nbundle E on M rank 2 complex\nframe F of E on X: e1, e2\n",
            "connection nabla in F = [[I*x*dy, u*dv], [-u*dv, I*v*du]]\n", $text)
    };
}

mod algebras;
mod atlas;
mod bundles;
mod calculus;
mod call;
mod classes;
mod complexes;
mod forms;
mod functions;
mod integrals;
mod lie;
mod maps;
mod matrices;
mod metrics;
mod pictures;
mod rings;
mod sequences;
mod tensors;

use std::sync::LazyLock;

pub(super) use call::{Call, call};

use super::{Result, Value};

#[derive(Clone, Copy)]
pub(crate) struct Builtin {
    pub name: &'static str,
    pub signature: &'static str,
    /// One line.
    pub doc: &'static str,
    /// A script that runs by itself, and ends in a use of the built-in.
    pub example: &'static str,
    pub subject: &'static str,
    run: fn(&mut Call) -> Result<Value>,
    /// Among entries of one name, one whose test passes comes before one with none.
    applies: Option<fn(&[Value]) -> bool>,
    /// It takes no derivatives, so it applies to values at a point too.
    is_pointwise: bool,
}

impl Builtin {
    const fn new(
        signature: &'static str,
        doc: &'static str,
        example: &'static str,
        run: fn(&mut Call) -> Result<Value>,
    ) -> Self {
        let mut length = 0;
        while signature.as_bytes()[length] != b'(' {
            length += 1;
        }
        let name = signature.split_at(length).0;
        Self {
            name,
            signature,
            doc,
            example,
            subject: "",
            run,
            applies: None,
            is_pointwise: false,
        }
    }

    /// Gives a name another meaning for some arguments.
    const fn when(self, applies: fn(&[Value]) -> bool) -> Self {
        Self {
            applies: Some(applies),
            ..self
        }
    }

    const fn pointwise(self) -> Self {
        Self {
            is_pointwise: true,
            ..self
        }
    }
}

const SUBJECTS: &[(&str, &[Builtin])] = &[
    ("Functions", functions::BUILTINS),
    ("Calculus", calculus::BUILTINS),
    ("Lists and matrices", matrices::BUILTINS),
    ("Atlas", atlas::BUILTINS),
    ("Forms", forms::BUILTINS),
    ("Tensors", tensors::BUILTINS),
    ("Metrics", metrics::BUILTINS),
    ("Maps and submanifolds", maps::BUILTINS),
    ("Bundles and connections", bundles::BUILTINS),
    ("Characteristic classes", classes::BUILTINS),
    ("Integrals and equations", integrals::BUILTINS),
    ("Pictures, paths and working", pictures::BUILTINS),
    ("Algebras", algebras::BUILTINS),
    ("Complexes", complexes::BUILTINS),
    ("Lie algebras", lie::BUILTINS),
    ("Sequences and polynomials", sequences::BUILTINS),
    ("Cohomology rings", rings::BUILTINS),
];

/// Every built-in, by subject. A name with several meanings has an entry for each.
pub(crate) fn all() -> impl Iterator<Item = &'static Builtin> + Clone {
    static TABLE: LazyLock<Vec<Builtin>> = LazyLock::new(|| {
        let entries = SUBJECTS.iter().flat_map(|&(subject, entries)| {
            entries
                .iter()
                .map(move |entry| Builtin { subject, ..*entry })
        });
        entries.collect()
    });
    TABLE.iter()
}

/// The entries for a name, or for its spelling in other systems.
pub(crate) fn find(name: &str) -> impl Iterator<Item = &'static Builtin> + Clone {
    let name = functions::ALIASES
        .iter()
        .find(|(alias, _)| *alias == name)
        .map_or(name, |(_, own)| own);
    all().filter(move |builtin| builtin.name == name)
}
