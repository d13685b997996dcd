//! Random scalars. No divisor vanishes on a whole region, so Holonomy must accept them all.

use crate::expression::{Expression, integer, symbol};
use crate::points::{Coincidence, DECLARATIONS, Point, special_points};
use crate::random::Random;

/// Random points of the domain for each case, beside the special ones.
pub const RANDOM_POINTS: usize = 4;

/// A point of the domain, and the value there.
pub type Sample = (Point, f64);

/// Makes random formulas of one kind.
pub type Family = fn(&mut Generator) -> Expression;

pub const FAMILIES: [Family; 6] = [
    Generator::nested_roots,
    Generator::related_roots,
    Generator::distances,
    Generator::angles,
    Generator::absolute_values,
    Generator::mixture,
];

/// A formula, the names that it uses, and where to compare it.
pub struct Case {
    pub definitions: Vec<(&'static str, Expression)>,
    pub formula: Expression,
    /// The special points of the domain, and then the random ones.
    pub samples: Vec<Sample>,
}

impl Case {
    /// The statements that come before the formula. They show nothing.
    pub fn preamble(&self) -> String {
        let definitions = self.definitions.iter();
        let lines = definitions.map(|(name, value)| format!("{name} = {value}\n"));
        format!("{DECLARATIONS}\n{}", lines.collect::<String>())
    }
}

pub struct Generator(Random);

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self(Random::new(seed))
    }

    /// Gives a formula its samples.
    pub fn case(&mut self, formula: Expression) -> Case {
        let sample = |point| formula.at(&point).map(|value| (point, value));
        let candidates = (0..1000).map(|_| Point::random(&mut self.0));
        let random: Vec<_> = candidates.filter_map(sample).take(RANDOM_POINTS).collect();
        assert_eq!(random.len(), RANDOM_POINTS, "{formula} has no domain");
        let mut samples: Vec<_> = special_points().into_iter().filter_map(sample).collect();
        self.0.shuffle(&mut samples);
        samples.extend(random);
        Case {
            definitions: Vec::new(),
            formula,
            samples,
        }
    }

    fn small(&mut self) -> Expression {
        integer(self.0.between(1, 3))
    }

    fn variable(&mut self) -> Expression {
        symbol(self.0.pick(&["x", "y"]))
    }

    fn plus_or_minus(&mut self, left: Expression, right: Expression) -> Expression {
        match self.0.below(2) {
            0 => left + right,
            _ => left - right,
        }
    }

    /// A short polynomial that takes both signs.
    fn polynomial(&mut self) -> Expression {
        let (left, right) = match self.0.below(5) {
            0 => return self.variable(),
            1 => (self.variable(), self.small()),
            2 => (symbol("x"), symbol("y") * self.small()),
            3 => (self.variable(), symbol("a")),
            _ => (symbol("x") * symbol("y"), symbol("m")),
        };
        self.plus_or_minus(left, right)
    }

    /// The distance from (x, y) to a point on the y-axis.
    fn distance(&mut self) -> Expression {
        let (y, a) = (symbol("y"), symbol("a"));
        let heights = [y.clone(), y.clone() - a.clone(), y.clone() + a, y - 1];
        (symbol("x").squared() + self.0.pick(&heights).squared()).sqrt()
    }

    /// A positive root with `depth` further roots inside it, one within another.
    fn nested_root(&mut self, depth: usize) -> Expression {
        let radicand = match (depth, self.0.below(4)) {
            (0, 0) => return self.distance(),
            (0, 1) => symbol("m") + self.small(),
            (0, _) => self.variable().squared() + self.small(),
            (_, 0) => self.small() / self.nested_root(depth - 1) + 1,
            (_, 1) => self.nested_root(depth - 1) + self.variable().squared(),
            (_, 2) => self.nested_root(depth - 1) + symbol("m"),
            _ => self.nested_root(depth - 1) + self.small(),
        };
        match self.0.below(8) {
            0 => radicand.fractional_power(self.0.between(1, 2), 3),
            1 => radicand.fractional_power(3, 2),
            _ => radicand.sqrt(),
        }
    }

    /// A root of p − q, p + q, their product or their quotient.
    fn related_root(&mut self, p: &Expression, q: &Expression) -> Expression {
        let (difference, sum) = (p.clone() - q.clone(), p.clone() + q.clone());
        match self.0.below(5) {
            0 => difference.sqrt(),
            1 => sum.sqrt(),
            2 => (p.squared() - q.squared()).sqrt(),
            3 => difference.sqrt() * sum.sqrt(),
            _ => (difference / sum).sqrt(),
        }
    }

    /// The sine or cosine of a whole, half or double angle, or of a sum of angles.
    fn wave(&mut self) -> Expression {
        let angle = match self.0.below(8) {
            0 => self.variable(),
            1 => symbol("x") * 2,
            2 => self.plus_or_minus(symbol("x"), symbol("y")),
            3 => self.plus_or_minus(symbol("x") / 2, symbol("a")),
            4 => self.plus_or_minus(symbol("x"), symbol("y")) / 2,
            _ => self.variable() / 2,
        };
        match self.0.below(2) {
            0 => angle.sin(),
            _ => angle.cos(),
        }
    }

    /// Something that takes both signs, to go inside `abs` or `sign`.
    fn signed(&mut self) -> Expression {
        match self.0.below(6) {
            0 => self.wave(),
            1 => self.distance() - symbol("m") * 2,
            2 => self.polynomial() / self.polynomial(),
            3 => self.polynomial().abs() - self.small(),
            _ => self.polynomial(),
        }
    }

    /// Joins positive parts by arithmetic, with sums of them in denominators.
    fn arithmetic(&mut self, mut part: impl FnMut(&mut Self) -> Expression) -> Expression {
        let [first, second, third] = [(); 3].map(|()| part(self));
        let (left, right) = match self.0.below(6) {
            0 => (self.polynomial() / (first + second), third),
            1 => (self.small() / first, self.polynomial() / second),
            2 => return self.plus_or_minus(first, second) / (third + self.small()),
            3 => (first * second, self.polynomial() * third),
            4 => return self.plus_or_minus(first, second).squared() / third,
            _ => (first.clone() / (first + self.small()), second),
        };
        self.plus_or_minus(left, right)
    }

    pub fn nested_roots(&mut self) -> Expression {
        self.arithmetic(|this| {
            let depth = this.0.pick(&[0, 1, 1, 2]);
            this.nested_root(depth)
        })
    }

    /// Roots of related quantities, whose signs are declared, evident or unknown.
    pub fn related_roots(&mut self) -> Expression {
        let (p, q) = match self.0.below(4) {
            0 => (symbol("u"), symbol("v")),
            1 => ((symbol("x").squared() + 1).sqrt(), symbol("x")),
            2 => (self.distance(), symbol("m")),
            // Where x < −|y|, sqrt(x^2 − y^2) + sqrt(x − y)*sqrt(x + y) is zero and cannot divide.
            _ => {
                let [first, second, third] =
                    [(); 3].map(|()| self.related_root(&symbol("x"), &symbol("y")));
                let right = self.polynomial() / (second + self.small());
                return self.plus_or_minus(third / first, right);
            }
        };
        if self.0.below(2) == 0 {
            return self.related_root(&p, &q) / self.related_root(&p, &q)
                + self.small() / (self.related_root(&p, &q) + 1);
        }
        self.arithmetic(|this| this.related_root(&p, &q))
    }

    pub fn distances(&mut self) -> Expression {
        self.arithmetic(|this| match this.0.below(4) {
            0 => symbol("m") / this.distance() + 1,
            _ => this.distance(),
        })
    }

    pub fn angles(&mut self) -> Expression {
        let [first, second, third] = [(); 3].map(|()| self.wave());
        match self.0.below(6) {
            0 => first / second + third,
            1 => (first + second) / (third + self.small()),
            2 => first * second - third.squared(),
            3 => (first + self.small()).sqrt() * second,
            4 => (integer(1) - first.squared()).sqrt() / (second + 2),
            _ => first.squared() / (second + 1) - self.variable(),
        }
    }

    pub fn absolute_values(&mut self) -> Expression {
        let [first, second] = [(); 2].map(|()| self.signed());
        match self.0.below(7) {
            0 => first.abs() * second.sign() + self.polynomial(),
            1 => self.polynomial() / (first.abs() + self.small()),
            2 => (first.sign() + second.abs()).squared(),
            3 => (first.clone() * second).abs() - first.abs(),
            4 => (first.abs() + self.small()).sqrt() * second,
            5 => (first / second).sign() * self.wave(),
            _ => first.squared().sqrt() + second.abs(),
        }
    }

    /// A positive part of any kind.
    fn positive(&mut self) -> Expression {
        match self.0.below(6) {
            0 => self.nested_root(0),
            1 => self.nested_root(1),
            2 => self.related_root(&symbol("u"), &symbol("v")),
            3 => self.distance(),
            4 => self.wave() + 2,
            _ => self.signed().abs() + 1,
        }
    }

    pub fn mixture(&mut self) -> Expression {
        self.arithmetic(Self::positive)
    }

    /// A formula in the names `s` and `t`, of which the second may use the first.
    pub fn case_with_names(&mut self) -> Case {
        let first = match self.0.below(3) {
            0 => self.distance(),
            1 => symbol("u").squared() + (symbol("a") * self.wave()).squared(),
            _ => self.positive() + self.variable().squared(),
        };
        let s = first.named("s");
        let second = match self.0.below(3) {
            0 => s.clone() + symbol("m") * self.small(),
            1 => symbol("m") / s.clone() + 1,
            _ => self.polynomial().squared() + symbol("m"),
        };
        let t = second.named("t");
        let formula = match self.0.below(5) {
            0 => self.polynomial() * t / s.squared(),
            1 => self.polynomial() / s + self.small() / t,
            2 => (s / t).sqrt() * self.polynomial(),
            3 => s.squared() / (t + self.small()),
            _ => s * self.wave() - t.sqrt(),
        };
        Case {
            definitions: vec![("s", first), ("t", second)],
            ..self.case(formula)
        }
    }

    /// Formulas that divide by the sum of two terms. Their first sample is where the terms agree.
    pub fn cases_at(&mut self, coincidence: &Coincidence) -> [Case; 3] {
        let Coincidence { left, right, point } = coincidence;
        let conjugate = (left.clone() - right.clone()).at(point);
        let vanishes = conjugate.is_some_and(|value| value.abs() < 1e-12);
        assert!(vanishes, "{left} and {right} differ at {point}");
        let sum = || left.clone() + right.clone();
        let formulas = [
            integer(1) / sum(),
            right.clone() / left.clone() + 1,
            match self.0.below(4) {
                0 => self.polynomial() / sum().squared(),
                1 => (left.clone() - right.clone()) / sum() + self.polynomial(),
                2 => self.polynomial() / (right.clone() / left.clone() + 1).sqrt(),
                _ => self.nested_root(0) / sum() + self.small() / left.clone(),
            },
        ];
        formulas.map(|formula| {
            let value = formula.at(point).expect("a point of the domain");
            let mut case = self.case(formula);
            case.samples.insert(0, (point.clone(), value));
            case
        })
    }
}
