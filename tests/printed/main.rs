//! Seeded property tests of what Holonomy prints for scalars with roots, half angles and `abs`.
//!
//! A generator builds random expressions and computes their values in floating point. Readers
//! evaluate the text that Holonomy prints for them, in every format. Neither shares code with the
//! library. A failure shows the script that causes it.

mod expression;
mod generator;
mod order;
mod points;
mod program;
mod random;
mod readers;
mod values;
