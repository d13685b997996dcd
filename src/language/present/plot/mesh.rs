//! Coordinate grids, and the surfaces that they lie on.

use std::f64::consts::FRAC_PI_2;

use super::stage::{GAP, Stage, norm, spot, surface_variables};
use super::{real_values, spread};
use crate::geometry::{Chart, OpenCondition};
use crate::language::Result;
use crate::scalar::{Numeric, Scalar, Variable};
use crate::typeset::picture::{Ink, Mark, Spot};

const MESH_STEPS: usize = 48;
/// One mesh line in this many is drawn.
const GRID_SPACING: usize = 6;

impl Stage<'_> {
    /// The values at which to sample a variable. An unbounded one is followed all the way out if
    /// the picture stays about the same size, as a sphere does in stereographic coordinates.
    pub(super) fn samples(
        &self,
        variables: [Variable; 2],
        placement: &Numeric,
        count: usize,
    ) -> [Vec<f64>; 2] {
        let near = variables.map(|variable| spread(self.ranges.of(variable), count));
        let far = variables.map(|variable| {
            let [lower, upper] = self.ranges.bounds(variable);
            let angles = [
                lower.map_or(-FRAC_PI_2, f64::atan),
                upper.map_or(FRAC_PI_2, f64::atan),
            ];
            match lower.and(upper) {
                Some(_) => spread(self.ranges.of(variable), count),
                None => spread(angles.map(|angle| angle.clamp(-1.57, 1.57)), count)
                    .into_iter()
                    .map(f64::tan)
                    .collect(),
            }
        });
        let size = |[across, up]: &[Vec<f64>; 2]| {
            let corners = across
                .iter()
                .step_by(count / 2)
                .flat_map(|&x| up.iter().step_by(count / 2).map(move |&y| [x, y]));
            corners
                .flat_map(|at| real_values(placement, &at))
                .fold(0.0, |most: f64, value| most.max(value.abs()))
        };
        let has_waves = self
            .placement
            .iter()
            .flat_map(Scalar::kernels)
            .any(|kernel| kernel.wave().is_some());
        if !has_waves && size(&far) < 3.0 * size(&near) {
            far
        } else {
            near
        }
    }

    /// The coordinate lines of a chart; in space, also the surface that they lie on.
    pub(super) fn grid(&mut self, chart: &Chart, ink: Ink) -> Result<()> {
        let variables = surface_variables(chart)?;
        let placement = Numeric::new(&self.placement_in(chart)?, &variables)?;
        let [across, up] = self.samples(variables, &placement, MESH_STEPS);
        let inside = Numeric::new(&OpenCondition::positives(&chart.conditions), &variables)?;
        let at = |at: [f64; 2]| match real_values(&inside, &at).iter().all(|&margin| margin > 0.0) {
            true => spot(&real_values(&placement, &at)),
            false => GAP,
        };
        let mesh: Vec<Vec<Spot>> = across
            .iter()
            .map(|&x| up.iter().map(|&y| at([x, y])).collect())
            .collect();
        let columns: Vec<Vec<Spot>> = (0..=MESH_STEPS)
            .map(|column| mesh.iter().map(|row| row[column]).collect())
            .collect();
        for (lines, crossing) in [(&mesh, &columns), (&columns, &mesh)] {
            // Lines along a narrow band would run into one another.
            let is_narrow =
                4.0 * length(&crossing[MESH_STEPS / 2]) < length(&lines[MESH_STEPS / 2]);
            for (number, spots) in lines.iter().enumerate().step_by(if is_narrow {
                MESH_STEPS / 2
            } else {
                GRID_SPACING
            }) {
                let is_rim = number % MESH_STEPS == 0
                    && ink == Ink::Guide
                    && self.picture.is_solid()
                    && is_edge(&mesh, spots);
                self.line(if is_rim { Ink::Outline } else { ink }, spots.clone());
            }
        }
        if self.picture.is_solid() && ink == Ink::Guide {
            self.picture.marks.push(Mark::Surface(mesh));
        }
        Ok(())
    }
}

fn length(line: &[Spot]) -> f64 {
    line.windows(2)
        .map(|ends| norm(&[0, 1, 2].map(|axis| ends[1][axis] - ends[0][axis])))
        .sum()
}

/// Whether a border of the mesh is a free edge of the surface, and no seam where it closes up.
fn is_edge(mesh: &[Vec<Spot>], border: &[Spot]) -> bool {
    let rim = [&mesh[0], &mesh[MESH_STEPS]]
        .into_iter()
        .flatten()
        .chain(mesh.iter().flat_map(|row| [&row[0], &row[MESH_STEPS]]));
    let probe = border[MESH_STEPS / 4];
    rim.filter(|spot| (0..3).all(|axis| (spot[axis] - probe[axis]).abs() < 1e-2))
        .count()
        == 1
}
