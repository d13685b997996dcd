//! Connections compiled chart by chart, and numerical changes of chart.

use std::cell::OnceCell;

use num_complex::Complex64;

use crate::algebra::linear::blade::Blade;
use crate::geometry::fields::sampler::{Region, Sampler};
use crate::geometry::{Atlas, Chart, Connection, Frame, Located, Transition};
use crate::scalar::{Error, Result, Scalar};

pub(super) type Numbers = Vec<Complex64>;

/// Square matrices, row by row, applied to each of the vectors that lie end to end in `vectors`.
pub(super) fn applied(matrix: &[Complex64], vectors: &[Complex64]) -> Numbers {
    let rank = matrix.len().isqrt().max(1);
    let dot =
        |row: &[Complex64], vector: &[Complex64]| row.iter().zip(vector).map(|(a, b)| a * b).sum();
    vectors
        .chunks(rank)
        .flat_map(|vector| matrix.chunks(rank).map(move |row| dot(row, vector)))
        .collect()
}

/// The coefficients of a connection in one chart.
pub(super) struct CompiledConnection {
    pub frame: Frame,
    /// One matrix for each coordinate.
    matrices: Sampler,
}

impl CompiledConnection {
    fn new(atlas: &Atlas, connection: &Connection, chart: &Chart) -> Result<Self> {
        let moved = connection.to(atlas, &connection.place().moved_to(atlas, &[chart.frame()]))?;
        if moved.frame().chart() != chart {
            return Err(Error::new(format!(
                "no frame of {} is given over {}",
                moved.bundle().name(),
                chart.name
            )));
        }
        let forms = moved.forms()?;
        let matrices = (0..chart.directions.len())
            .map(|direction| forms.coefficient(Blade::generator(direction)));
        let entries: Vec<Scalar> = matrices.flat_map(|matrix| matrix.into_entries()).collect();
        Ok(Self {
            frame: moved.frame().clone(),
            matrices: Sampler::new(&entries, chart)?,
        })
    }

    /// The matrix `−ω(velocity)`, by which a parallel vector changes.
    pub(super) fn drift(&self, position: &[Complex64], velocity: &[Complex64]) -> Option<Numbers> {
        let (matrices, size) = (self.matrices.at(position)?, self.frame.rank().pow(2));
        let entry = |place: usize| {
            -matrices
                .chunks(size)
                .zip(velocity)
                .map(|(matrix, v)| matrix[place] * v)
                .sum::<Complex64>()
        };
        Some((0..size).map(entry).collect())
    }
}

/// A chart with the connection that steers a geodesic and the one that carries vectors.
pub(super) struct Patch {
    pub chart: Chart,
    pub region: Region,
    pub steering: Option<CompiledConnection>,
    pub carrying: CompiledConnection,
}

/// A point with its velocity and the vectors that it carries, in one chart.
#[derive(Clone)]
pub(super) struct PathState {
    pub patch: usize,
    pub position: Numbers,
    pub velocity: Numbers,
    pub carried: Numbers,
}

/// One direction of a transition.
struct Crossing {
    region: Region,
    images: Sampler,
    velocity: Sampler,
    carried: Sampler,
}

/// Each chart and transition is compiled when a path first needs it.
pub(super) struct Patches<'a> {
    atlas: &'a Atlas,
    steering: Option<&'a Connection>,
    carrying: &'a Connection,
    patches: Vec<(Chart, OnceCell<Result<Patch>>)>,
    crossings: Vec<(Transition, OnceCell<Option<Crossing>>)>,
}

impl<'a> Patches<'a> {
    pub(super) fn new(
        atlas: &'a Atlas,
        steering: Option<&'a Connection>,
        carrying: &'a Connection,
    ) -> Self {
        let structure = atlas.of(carrying.bundle().base());
        Self {
            atlas,
            steering,
            carrying,
            patches: structure
                .charts
                .iter()
                .map(|chart| (chart.clone(), OnceCell::new()))
                .collect(),
            crossings: structure
                .transitions
                .iter()
                .map(|change| (change.clone(), OnceCell::new()))
                .collect(),
        }
    }

    pub(super) fn index_of(&self, chart: &Chart) -> Result<usize> {
        self.carrying.bundle().base().require(chart.manifold())?;
        let index = self.patches.iter().position(|(known, _)| known == chart);
        index.ok_or_else(|| Error::new(format!("the chart {} is not in the atlas", chart.name)))
    }

    pub(super) fn patch(&self, index: usize) -> Result<&Patch> {
        let (chart, cell) = &self.patches[index];
        let compile = || {
            Ok(Patch {
                chart: chart.clone(),
                steering: self
                    .steering
                    .map(|own| CompiledConnection::new(self.atlas, own, chart))
                    .transpose()?,
                carrying: CompiledConnection::new(self.atlas, self.carrying, chart)?,
                region: Region::new(&chart.all_conditions(), chart)?,
            })
        };
        cell.get_or_init(compile).as_ref().map_err(Clone::clone)
    }

    fn crossing(&self, change: &Transition, from: &Patch, to: &Patch) -> Result<Crossing> {
        let matrix = |old: &Frame, new: &Frame| {
            Sampler::new(
                self.atlas.frame_change(new, old, &from.chart)?.entries(),
                &from.chart,
            )
        };
        Ok(Crossing {
            region: Region::new(&change.conditions, &from.chart)?,
            images: Sampler::new(&change.images, &from.chart)?,
            velocity: matrix(&from.chart.frame(), &to.chart.frame())?,
            carried: matrix(&from.carrying.frame, &to.carrying.frame)?,
        })
    }

    fn cross(
        &self,
        state: &PathState,
        (change, cell): &(Transition, OnceCell<Option<Crossing>>),
    ) -> Option<PathState> {
        let patch = self.index_of(&change.to).ok()?;
        let (from, to) = (self.patch(state.patch).ok()?, self.patch(patch).ok()?);
        let crossing = cell
            .get_or_init(|| self.crossing(change, from, to).ok())
            .as_ref()?;
        let position = crossing.images.at(&state.position)?;
        (crossing.region.holds(&state.position, 0.0) && to.region.holds(&position, 0.0)).then_some(
            PathState {
                patch,
                position,
                velocity: applied(&crossing.velocity.at(&state.position)?, &state.velocity),
                carried: applied(&crossing.carried.at(&state.position)?, &state.carried),
            },
        )
    }

    /// The state in every chart that transitions carry it to, its own first.
    pub(super) fn everywhere(&self, state: &PathState) -> Vec<PathState> {
        let (mut found, mut next) = (vec![state.clone()], 0);
        while let Some(here) = found.get(next).cloned() {
            for crossing in self
                .crossings
                .iter()
                .filter(|(change, _)| change.from == self.patches[here.patch].0)
            {
                if !found
                    .iter()
                    .any(|known| self.patches[known.patch].0 == crossing.0.to)
                {
                    found.extend(self.cross(&here, crossing));
                }
            }
            next += 1;
        }
        found
    }

    pub(super) fn in_patch(&self, state: &PathState, patch: usize) -> Option<PathState> {
        if state.patch == patch {
            return Some(state.clone());
        }
        self.everywhere(state)
            .into_iter()
            .find(|other| other.patch == patch)
    }
}
