//! The symbols of every script, and the points at which formulas are compared.

use std::fmt;

use crate::expression::{Expression, integer, pi, symbol};
use crate::random::Random;

/// Every point respects these ranges.
pub const DECLARATIONS: &str = "param x, y, a, m > 0, v > 0, u > v";
const SYMBOLS: [&str; 6] = ["x", "y", "a", "m", "v", "u"];

/// An exact constant for each symbol.
#[derive(Clone)]
pub struct Point(Vec<Expression>);

impl Point {
    pub fn coordinate(&self, name: &str) -> Option<f64> {
        let position = SYMBOLS.iter().position(|symbol| *symbol == name)?;
        self.0[position].at(self)
    }

    /// A point with fractions for coordinates.
    pub fn random(random: &mut Random) -> Self {
        let mut fraction =
            |least, most, denominator| integer(random.between(least, most)) / integer(denominator);
        Self(vec![
            fraction(-50, 50, 7),
            fraction(-20, 20, 5),
            fraction(-8, 8, 3),
            fraction(1, 12, 4),
            fraction(1, 7, 4),
            fraction(6, 15, 3),
        ])
    }

    /// A point with 2m = 5, v = 3 and u = 5.
    fn special(x: Expression, y: Expression, a: i32) -> Self {
        let m = integer(5) / 2;
        Self(vec![x, y, integer(a), m, integer(3), integer(5)])
    }
}

/// As the arguments of `subs`.
impl fmt::Display for Point {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let pairs = SYMBOLS.iter().zip(&self.0);
        let pairs: Vec<_> = pairs.map(|(name, at)| format!("{name} = {at}")).collect();
        formatter.write_str(&pairs.join(", "))
    }
}

/// Points where much vanishes by coincidence: axes, diagonals, right triangles and right angles.
pub fn special_points() -> Vec<Point> {
    let whole = [
        (3, 4, 8),
        (4, 3, 0),
        (-3, 4, 4),
        (5, -3, 1),
        (0, 1, -1),
        (1, 0, 1),
        (1, 1, 1),
        (2, -2, 0),
        (-1, -1, 2),
        (0, 0, 1),
    ];
    let quarter_turns = [(1, 0), (2, 1), (-1, 1), (4, -2), (0, 1), (-2, 2), (1, 1)];
    let angle = |quarters| pi() * quarters / 2;
    let whole = whole.map(|(x, y, a)| Point::special(integer(x), integer(y), a));
    let angles = quarter_turns.map(|(x, y)| Point::special(angle(x), angle(y), 0));
    whole.into_iter().chain(angles).collect()
}

/// Two terms that are equal at a point. Their sum is a harmless divisor there, but a formula that
/// was multiplied through by its conjugate, their difference, is 0/0.
pub struct Coincidence {
    pub left: Expression,
    pub right: Expression,
    pub point: Point,
}

pub fn coincidences() -> Vec<Coincidence> {
    let [x, y, a, m, v, u] = SYMBOLS.map(|name| move || symbol(name));
    let distance = |height: Expression| (x().squared() + height.squared()).sqrt();
    let whole = |x, y, a| Point::special(integer(x), integer(y), a);
    let angles = |x, y| Point::special(x, y, 1);
    let root = |value| integer(value).sqrt();
    let table = [
        (distance(y()), m() * 2, whole(3, 4, 1)),
        (distance(y()), x(), whole(2, 0, 1)),
        (distance(y() - a()), distance(y() + a()), whole(1, 0, 2)),
        (distance(y()), distance(y() - a()), whole(3, 4, 8)),
        (distance(y()) + distance(y() - a()), m() * 4, whole(3, 4, 8)),
        ((distance(y()) + 4).sqrt(), x(), whole(3, 4, 1)),
        ((u().squared() - v().squared()).sqrt(), y(), whole(3, 4, 1)),
        ((u() + v()).sqrt(), (u() - v()).sqrt() * 2, whole(3, 4, 1)),
        ((x() + y()).sqrt(), (x() - y()).sqrt(), whole(2, 0, 1)),
        ((u() + v()).fractional_power(1, 3), x(), whole(2, 1, 1)),
        (root(2), x(), angles(root(2), integer(1))),
        (x().abs(), y(), whole(-2, 2, 1)),
        ((x() - a()).abs(), integer(1), whole(2, 1, 1)),
        (x().abs(), y().abs(), whole(-3, 3, 1)),
        (x().sin(), integer(1), angles(pi() / 2, integer(1))),
        (x().cos(), integer(1), whole(0, 1, 1)),
        (x().sin(), x().cos(), angles(pi() / 4, integer(1))),
        ((x() / 2).sin(), integer(1), angles(pi(), integer(1))),
        ((x() / 2).cos(), integer(1), whole(0, 1, 1)),
        ((x() / 2).sin(), (x() / 2).cos(), angles(pi() / 2, pi())),
        ((x() + y()).sin(), integer(1), angles(pi() / 3, pi() / 6)),
        ((x() - y()).cos(), integer(1), whole(1, 1, 1)),
    ];
    let coincidence = |(left, right, point)| Coincidence { left, right, point };
    table.into_iter().map(coincidence).collect()
}
