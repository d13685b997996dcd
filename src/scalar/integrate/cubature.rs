//! Adaptive integration over the unit cube, with a product Gauss rule on each cell.
//!
//! The error of a cell is read from the last Legendre coefficients along every line of nodes,
//! in absolute value. A singularity therefore shows even where symmetry cancels its integral.

use std::collections::BinaryHeap;
use std::f64::consts::PI;

use num_complex::Complex64;

use crate::budget;
use crate::order::OrderBy;

/// No cell gets narrower, so that its nodes stay distinct from its ends.
const NARROWEST: f64 = 1.0 / (1u64 << 44) as f64;
/// The splits between two records of a cell's mass, for each dimension.
const GENERATION: usize = 10;
/// A cell that keeps more of its mass over a generation may hold a divergence.
const RETAINED: f64 = 0.1;

/// A function on the unit cube.
pub(super) trait Function: Sync {
    fn value(&self, point: &[f64]) -> Complex64;

    /// A bound on the rounding error of the value, or NaN.
    fn noise(&self, point: &[f64]) -> f64;

    /// Where the first cells along an axis should end, so that no narrow peak is missed.
    fn landmarks(&self, axis: usize) -> Vec<f64>;
}

pub(super) struct Estimate {
    pub value: Complex64,
    pub error: f64,
    /// The integral of the absolute value.
    pub mass: f64,
}

pub(super) enum Trouble {
    /// The function has no finite value at this point.
    Undefined(Vec<f64>),
    /// Refining around this point does not make its share small.
    Singular(Vec<f64>),
}

struct Subcube {
    /// The start and the width along each axis.
    sides: Vec<(f64, f64)>,
    estimate: Estimate,
    worst_axis: usize,
    splits: usize,
    /// The mass of its ancestors at the last two whole generations, the older first.
    ancestors: [f64; 2],
}

impl Subcube {
    fn centre(&self) -> Vec<f64> {
        self.sides
            .iter()
            .map(|(start, width)| start + width / 2.0)
            .collect()
    }
}

fn legendre(degree: usize, x: f64) -> f64 {
    let step = |(older, last): (f64, f64), k: usize| {
        let k = k as f64;
        (last, ((2.0 * k - 1.0) * x * last - (k - 1.0) * older) / k)
    };
    (1..=degree).fold((0.0, 1.0), step).1
}

struct GaussRule {
    /// Nodes in (0, 1) and their weights.
    nodes: Vec<(f64, f64)>,
    /// For each of the last Legendre coefficients, highest first, the weight of each node.
    tails: Vec<Vec<f64>>,
}

impl GaussRule {
    fn of_order(order: usize) -> Self {
        let slope = |x: f64| {
            order as f64 * (legendre(order - 1, x) - x * legendre(order, x)) / (1.0 - x * x)
        };
        let node_and_weight = |index: usize| {
            let guess = -(PI * (index as f64 + 0.75) / (order as f64 + 0.5)).cos();
            let x = (0..8).fold(guess, |x, _| x - legendre(order, x) / slope(x));
            (x, 2.0 / (1.0 - x * x) / slope(x).powi(2))
        };
        let pairs: Vec<(f64, f64)> = (0..order).map(node_and_weight).collect();
        let tail = |degree: usize| {
            let norm = (2.0 * degree as f64 + 1.0).sqrt() / 2.0;
            pairs
                .iter()
                .map(|&(x, w)| norm * w * legendre(degree, x))
                .collect()
        };
        Self {
            nodes: pairs
                .iter()
                .map(|&(x, w)| ((x + 1.0) / 2.0, w / 2.0))
                .collect(),
            tails: (0..order).rev().take(6).map(tail).collect(),
        }
    }

    /// The error along one axis, from the sizes of the last coefficients. Where they fall fast,
    /// half of the further fall up to the degree that Gauss's rule misses is taken on trust.
    fn error(&self, sizes: &[f64]) -> f64 {
        let pairs: Vec<f64> = sizes.chunks(2).map(|pair| pair.iter().sum()).collect();
        let ratios = pairs
            .windows(2)
            .map(|pair| pair[0] / pair[1].max(f64::MIN_POSITIVE));
        let fall = (2.5 * ratios.fold(0.0, f64::max)).min(1.0);
        2.0 * pairs[0] * fall.powf(self.nodes.len() as f64 / 4.0)
    }

    fn cell(&self, sides: Vec<(f64, f64)>, function: &impl Function) -> Result<Subcube, Trouble> {
        let order = self.nodes.len();
        let count = order.pow(sides.len() as u32);
        let (mut values, mut weights) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let mut point = vec![0.0; sides.len()];
        for index in 0..count {
            if index % 256 == 0 {
                budget::spend(256);
            }
            let (mut digits, mut weight) = (index, 1.0);
            for (coordinate, (start, width)) in point.iter_mut().zip(&sides) {
                let (node, share) = self.nodes[digits % order];
                (*coordinate, weight, digits) =
                    (start + width * node, weight * width * share, digits / order);
            }
            let value = function.value(&point);
            if !value.is_finite() {
                return Err(Trouble::Undefined(point));
            }
            values.push(value);
            weights.push(weight);
        }
        let along = |axis: usize| {
            let stride = order.pow(axis as u32);
            let mut sizes = vec![0.0; self.tails.len()];
            for first in (0..count).filter(|index| (index / stride).is_multiple_of(order)) {
                let line = values[first..].iter().step_by(stride);
                for (size, tail) in sizes.iter_mut().zip(&self.tails) {
                    let coefficient: Complex64 = line.clone().zip(tail).map(|(v, w)| v * w).sum();
                    *size += coefficient.l1_norm() * weights[first] / self.nodes[0].1;
                }
            }
            self.error(&sizes)
        };
        let errors: Vec<f64> = (0..sides.len()).map(along).collect();
        let terms = values
            .iter()
            .zip(&weights)
            .map(|(value, weight)| value * weight);
        let estimate = Estimate {
            value: terms.clone().sum(),
            error: errors.iter().sum(),
            mass: terms.map(|term| term.l1_norm()).sum(),
        };
        let worst = (0..sides.len()).max_by(|&a, &b| errors[a].total_cmp(&errors[b]));
        Ok(Subcube {
            sides,
            estimate,
            worst_axis: worst.unwrap_or(0),
            splits: 0,
            ancestors: [f64::INFINITY; 2],
        })
    }

    /// What rounding may add at the outermost nodes along the worst axis, where a removable
    /// singularity would be. Refining such a cell would only chase that noise.
    fn noise(&self, cell: &Subcube, function: &impl Function) -> f64 {
        let volume: f64 = cell.sides.iter().map(|side| side.1).product();
        let at = |(node, weight): (f64, f64)| {
            let (mut point, (start, width)) = (cell.centre(), cell.sides[cell.worst_axis]);
            point[cell.worst_axis] = start + width * node;
            volume * weight * function.noise(&point)
        };
        at(self.nodes[0]) + at(self.nodes[self.nodes.len() - 1])
    }

    /// The two halves of a cell, or `None` if floating point cannot resolve them.
    fn split(
        &self,
        cell: &Subcube,
        function: &impl Function,
    ) -> Result<Option<Vec<Subcube>>, Trouble> {
        let (start, width) = cell.sides[cell.worst_axis];
        if width <= NARROWEST || self.noise(cell, function) > cell.estimate.error {
            return Ok(None);
        }
        let half = |offset: f64| {
            let mut sides = cell.sides.clone();
            sides[cell.worst_axis] = (start + offset, width / 2.0);
            let mut half = self.cell(sides, function)?;
            (half.splits, half.ancestors) = (cell.splits + 1, cell.ancestors);
            if cell.splits.is_multiple_of(GENERATION * cell.sides.len()) {
                half.ancestors = [cell.ancestors[1], cell.estimate.mass];
            }
            Ok(half)
        };
        let offsets = vec![0.0, width / 2.0];
        let halves: Vec<_> = match cell.sides.len() {
            ..3 => offsets.into_iter().map(half).collect(),
            _ => budget::parallel_map(offsets, half),
        };
        match halves.into_iter().collect() {
            Err(_) if width < 1e-7 => Ok(None),
            halves => halves.map(Some),
        }
    }
}

fn total(cells: &[Subcube]) -> Estimate {
    let estimates = cells.iter().map(|cell| &cell.estimate);
    Estimate {
        value: estimates.clone().map(|e| e.value).sum(),
        error: estimates.clone().map(|e| e.error).sum(),
        mass: estimates.map(|e| e.mass).sum(),
    }
}

/// Refines until the error is below `tolerance` times the mass, or the work allowed is done.
pub(super) fn integrate(
    dimension: usize,
    tolerance: f64,
    function: &impl Function,
) -> Result<Estimate, Trouble> {
    // An even order keeps nodes off the middle, where removable singularities like to sit.
    let (order, pieces, evaluations): (usize, usize, usize) = match dimension {
        1 => (16, 64, 200_000),
        2 => (12, 6, 1_500_000),
        3 => (10, 2, 3_000_000),
        4 => (8, 1, 5_000_000),
        5 | 6 => (6, 1, 8_000_000),
        _ => (4, 1, 8_000_000),
    };
    let rule = GaussRule::of_order(order);
    let mut grid = vec![Vec::new()];
    for axis in 0..dimension {
        let mut cuts: Vec<f64> = (0..=pieces).map(|k| k as f64 / pieces as f64).collect();
        cuts.extend(
            function
                .landmarks(axis)
                .into_iter()
                .filter(|cut| (0.0..1.0).contains(cut)),
        );
        cuts.order_by(f64::total_cmp);
        cuts.dedup_by(|next, kept| *next - *kept < NARROWEST);
        let extend = |sides: &Vec<(f64, f64)>| {
            let own = cuts
                .windows(2)
                .map(|pair| [&sides[..], &[(pair[0], pair[1] - pair[0])]].concat());
            own.collect::<Vec<_>>()
        };
        grid = grid.iter().flat_map(extend).collect();
    }
    let starts = grid.into_iter().map(|sides| rule.cell(sides, function));
    let mut cells: Vec<Subcube> = starts.collect::<Result<_, _>>()?;
    // The bits of a positive float are ordered like the float.
    let rank = |cells: &[Subcube], index: usize| (cells[index].estimate.error.to_bits(), index);
    let mut worst: BinaryHeap<_> = (0..cells.len()).map(|index| rank(&cells, index)).collect();
    let (rounds, mut unresolved) = (evaluations / order.pow(dimension as u32) / 2, 0.0);
    for round in 0..rounds {
        if round % (1 + cells.len() / 32) == 0 {
            let Estimate { error, mass, .. } = total(&cells);
            if error <= tolerance * mass + 1.1 * unresolved {
                break;
            }
            let percent = 100 * round / rounds;
            budget::stage(format!(
                "integrating numerically: {percent}%, error {error:.0e}"
            ));
        }
        let Some((_, index)) = worst.pop() else {
            break;
        };
        let Some(mut halves) = rule.split(&cells[index], function)? else {
            let estimate = &mut cells[index].estimate;
            if estimate.error > 1e-3 * estimate.mass {
                estimate.error += estimate.mass;
            }
            unresolved += estimate.error;
            continue;
        };
        cells[index] = halves.swap_remove(0);
        cells.extend(halves);
        worst.extend([index, cells.len() - 1].map(|index| rank(&cells, index)));
    }
    let mut estimate = total(&cells);
    let holds_on = |cell: &&Subcube| {
        let Estimate { error, mass, .. } = cell.estimate;
        mass > RETAINED * cell.ancestors[0] && error > (1e-3 * mass).max(1e-14 * estimate.mass)
    };
    if let Some(cell) = cells.iter().find(holds_on) {
        return Err(Trouble::Singular(cell.centre()));
    }
    estimate.error += 64.0 * f64::EPSILON * estimate.mass;
    Ok(estimate)
}
