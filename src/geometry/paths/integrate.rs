//! Follows one leg of a path by the classical Runge-Kutta rule, changing chart where it helps.

use num_complex::Complex64;

use super::patches::{Numbers, Patches, PathState, applied};
use crate::budget;
use crate::geometry::fields::sampler::Sampler;
use crate::order::OrderBy;

/// A chart is worth leaving once a step turns a vector by about this many radians.
const STIFF: f64 = 0.02;
/// A curve may touch the edge of its chart.
const EDGE: f64 = 1e-9;

/// A curve, as its coordinates and then their derivatives.
pub(super) struct Track {
    pub motion: Sampler,
    pub patch: usize,
    pub start: f64,
}

impl Track {
    pub(super) fn state(&self, elapsed: f64, carried: Numbers) -> Option<PathState> {
        let mut position = self.motion.at(&[(self.start + elapsed).into()])?;
        Some(PathState {
            patch: self.patch,
            velocity: position.split_off(position.len() / 2),
            position,
            carried,
        })
    }
}

fn advanced(values: &[Complex64], by: f64, slopes: &[Complex64]) -> Numbers {
    values
        .iter()
        .zip(slopes)
        .map(|(value, slope)| value + slope * by)
        .collect()
}

/// One step from `values`. `slope` takes the time since the step began.
fn runge_kutta(
    values: &[Complex64],
    step: f64,
    slope: impl Fn(f64, &[Complex64]) -> Option<Numbers>,
) -> Option<Numbers> {
    budget::poll();
    let (mut next, mut last) = (values.to_vec(), vec![Complex64::ZERO; values.len()]);
    for (time, weight) in [(0.0, 1.0), (0.5, 2.0), (0.5, 2.0), (1.0, 1.0)] {
        last = slope(time * step, &advanced(values, time * step, &last))?;
        next = advanced(&next, weight * step / 6.0, &last);
    }
    Some(next)
}

impl Patches<'_> {
    /// One step along a given curve, from `elapsed`.
    pub(super) fn along(
        &self,
        track: &Track,
        state: &PathState,
        elapsed: f64,
        step: f64,
    ) -> Option<PathState> {
        let patch = self.patch(track.patch).ok()?;
        let carried = runge_kutta(&state.carried, step, |time, carried| {
            let here = track.state(elapsed + time, Vec::new())?;
            Some(applied(
                &patch.carrying.drift(&here.position, &here.velocity)?,
                carried,
            ))
        })?;
        track
            .state(elapsed + step, carried)
            .filter(|next| patch.region.holds(&next.position, EDGE))
    }

    /// One step of a geodesic, in whichever chart is best for it.
    pub(super) fn straight_on(&self, state: &PathState, step: f64) -> Option<PathState> {
        let own = self.stiffness(state);
        if own * step.abs() < STIFF
            && let Some(next) = self.step_within(state, step)
        {
            return Some(next);
        }
        // The present chart is favoured, so that the path does not flit between two.
        let cost = |other: &PathState| {
            if other.patch == state.patch {
                own / 2.0
            } else {
                self.stiffness(other)
            }
        };
        let mut choices: Vec<_> = self
            .everywhere(state)
            .into_iter()
            .map(|other| (cost(&other), other))
            .collect();
        choices.order_by(|a, b| a.0.total_cmp(&b.0));
        choices
            .iter()
            .find_map(|(_, other)| self.step_within(other, step))
    }

    /// How fast the coordinates bend here, for a motion of this speed in any direction.
    fn stiffness(&self, state: &PathState) -> f64 {
        let speed = state.velocity.iter().map(|v| v.norm()).fold(0.0, f64::max);
        let probe: Numbers = (1..=state.velocity.len())
            .map(|k| (speed / (k as f64).sqrt()).into())
            .collect();
        let drift = self
            .patch(state.patch)
            .ok()
            .and_then(|patch| patch.steering.as_ref()?.drift(&state.position, &probe));
        drift.map_or(f64::INFINITY, |matrix| {
            matrix.iter().map(|entry| entry.norm()).fold(0.0, f64::max)
        })
    }

    fn step_within(&self, state: &PathState, step: f64) -> Option<PathState> {
        let (patch, dimension) = (self.patch(state.patch).ok()?, state.position.len());
        let values = [&state.position[..], &state.velocity, &state.carried].concat();
        let mut next = runge_kutta(&values, step, |_, values| {
            let (position, (velocity, carried)) = (
                &values[..dimension],
                values[dimension..].split_at(dimension),
            );
            let bend = applied(
                &patch.steering.as_ref()?.drift(position, velocity)?,
                velocity,
            );
            let turn = match carried {
                [] => Vec::new(),
                _ => applied(&patch.carrying.drift(position, velocity)?, carried),
            };
            Some([velocity, &bend, &turn].concat())
        })?;
        let (carried, velocity) = (next.split_off(2 * dimension), next.split_off(dimension));
        patch.region.holds(&next, 0.0).then_some(PathState {
            patch: state.patch,
            position: next,
            velocity,
            carried,
        })
    }
}
