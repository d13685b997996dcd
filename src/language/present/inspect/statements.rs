//! A page of help for each kind of statement.

pub(crate) struct StatementHelp {
    pub name: &'static str,
    pub doc: &'static str,
    /// A script that runs by itself.
    pub example: &'static str,
}

macro_rules! statements {
    ($($name:literal: $doc:literal, $($line:literal)+;)*) => {
        &[$(StatementHelp { name: $name, doc: $doc, example: concat!($($line, "\n"),+).trim_ascii_end() }),*]
    };
}

pub(crate) const STATEMENTS: &[StatementHelp] = statements! {
    "manifold": "A manifold of some dimension. Its first chart fixes its orientation.",
        "manifold M dim 4" "dim(M)";
    "chart": "Coordinates with their ranges. Each x brings dx and @x; a coordinate may be complex or periodic.",
        "manifold M dim 2" "chart X on M: r > 0, th in (0, 2*pi) periodic" "d(r*cos(th))";
    "metric": "A metric, from a line element, a matrix or a symmetric tensor.",
        "manifold M dim 2" "chart X on M: x, y > 0" "metric g = (dx^2 + dy^2)/y^2" "ricci_scalar(g)";
    "use": "Declares a space from the catalogue, such as S2, CP2 or Kerr. Arguments fix its parameters.",
        "use Schwarzschild(m = 1)" "kretschmann(g)";
    "param": "Real constants, with optional ranges that settle signs.",
        "param m > 0, a" "sqrt(m^2*a^2)";
    "function": "Unknown smooth functions. The name alone stands for the function of its own variables.",
        "param t" "function a(t) > 0" "diff(log(a), t)";
    "transition": "A change of chart, whose inverse is found and checked, or a change of frame.",
        "manifold M dim 1" "chart U on M: u" "chart V on M: v" "transition U -> V: v = 1/u where u != 0" "express(@u, V)";
    "subset": "An open subset, given by conditions.",
        "manifold M dim 2" "chart X on M: x, y" "subset D of M where x^2 + y^2 < 1" "integrate(dx/\\dy, D)";
    "cover": "Says that some charts or subsets cover a manifold.",
        "manifold M dim 1" "chart U on M: u" "chart V on M: v" "cover M: U, V";
    "point": "A point, by its coordinates in one chart.",
        "manifold M dim 2" "chart X on M: x, y" "point p on M: x = 1, y = 2" "at(x*y, p)";
    "map": "A smooth map, by the coordinates of the image.",
        "manifold L dim 1" "chart T on L: t" "manifold M dim 2" "chart X on M: x, y" "map Phi from L to M: x = t, y = t^2" "pullback(Phi, x*dy)";
    "curve": "A parametrised curve.",
        "manifold M dim 2" "chart X on M: x, y" "curve c on M for s in (0, 2*pi): x = cos(s), y = sin(s)" "integrate(x*dy, c)";
    "frame": "A frame of vector fields, or with `of` a local frame of a bundle. dual(e) is a coframe element.",
        "manifold M dim 2" "chart X on M: x, y > 0" "frame F on X: e1 = y*@x, e2 = y*@y" "bracket(e1, e2)";
    "coframe": "A frame, given by its 1-forms.",
        "manifold M dim 2" "chart X on M: x, y > 0" "coframe F on X: s1 = dx/y, s2 = dy/y" "d(s1)";
    "bundle": "A real or complex vector bundle.",
        "manifold M dim 2" "bundle E on M rank 2 complex" "det(E)";
    "connection": "A connection, by its matrix of 1-forms in a frame or chart.",
        "manifold M dim 2" "chart X on M: x, y" "bundle L on M rank 1 complex" "frame F of L on X: e" "connection nabla in F = [[I*x*dy]]" "chern(nabla)";
    "curvature": "A connection of which only the curvature is known, which is enough for characteristic forms.",
        "manifold M dim 2" "chart X on M: x, y" "bundle L on M rank 1 complex" "frame F of L on X: e" "curvature nabla in F = [[I*dx/\\dy]]" "chern(nabla)";
    "algebra": "A graded-commutative algebra by generators and relations, or a named one such as clifford(2, 0).",
        "algebra H: x degree 2 where x^3 == 0" "todd((1 + x)^3)";
    "convention": "Chooses the sign of Chern forms: standard inserts iΩ/2π, and sage inserts Ω/2πi.",
        "convention chern sage" "use CP1(-1)" "integrate(chern(nabla), U0)";
    "assert": "Fails unless the two sides are identically equal, or with != are not.",
        "param x" "assert sin(2*x) == 2*sin(x)*cos(x)";
};

#[cfg(test)]
mod tests {
    use super::STATEMENTS;
    use crate::language::{Environment, syntax};

    #[test]
    fn every_keyword_has_an_example_that_runs() {
        for (keyword, _) in syntax::KEYWORDS {
            let help = STATEMENTS
                .iter()
                .find(|help| help.name == keyword)
                .expect(keyword);
            assert_eq!(
                Environment::default()
                    .evaluate(help.example, &Default::default())
                    .error,
                None
            );
        }
    }
}
