//! Geodesics, parallel transport and holonomy, integrated numerically across charts.
//!
//! A path is integrated again with twice the steps until its end settles. The last change is
//! reported as the error; the rule is of fourth order, so the true error is usually far smaller.

mod integrate;
mod patches;

use num_complex::Complex64;

use super::sampler::Sampler;
use super::{Atlas, Chart, Connection, Frame, Located, Map, Place, Point, Tensor};
use crate::algebra::class::Field;
use crate::algebra::matrix::Matrix;
use crate::poly::budget;
use crate::scalar::{Ball, Error, Result, Scalar, Variable};
use integrate::Track;
use patches::{Numbers, Patches, State};

const FEWEST_STEPS: usize = 256;
const MOST_STEPS: usize = 1 << 16;
/// The relative change at which the doubling stops.
const TOLERANCE: f64 = 1e-7;
/// Ends that are closer than this are the same point.
const GAP: f64 = 1e-5;

#[derive(Clone)]
pub(crate) enum Leg {
    Curve(Map),
    Geodesic {
        connection: Connection,
        start: Point,
        velocity: Tensor,
        /// Of the affine parameter.
        length: f64,
    },
}

#[derive(Clone)]
pub(crate) struct Sample {
    pub chart: Chart,
    pub position: Numbers,
    pub frame: Frame,
    /// The components of each carried vector in turn.
    pub carried: Numbers,
}

pub(crate) struct Path {
    pub legs: Vec<Leg>,
    /// Evenly spaced within each leg. The last is in the chart of the first, if it lies there.
    pub samples: Vec<Sample>,
    error: f64,
}

/// The holonomy of a loop, in the simplest form that describes it.
pub(crate) enum Holonomy {
    /// An angle of rotation, or a complex factor.
    Number(Ball),
    Matrix(Matrix<Ball>),
}

fn number(value: &Scalar) -> Result<Complex64> {
    let values = crate::scalar::Numeric::new(std::slice::from_ref(value), &[])?.at::<Ball>(&[]);
    Ok(values[0].middle)
}

fn period(chart: &Chart, direction: usize) -> Option<[f64; 2]> {
    let direction = Some(&chart.directions[direction]).filter(|direction| direction.is_periodic)?;
    let range = &direction.coordinate.and_then(Variable::symbol)?.range;
    Some([
        number(range.lower.as_ref()?).ok()?.re,
        number(range.upper.as_ref()?).ok()?.re,
    ])
}

/// The largest difference between two positions, whole periods apart.
fn distance(chart: &Chart, a: &[Complex64], b: &[Complex64]) -> f64 {
    let apart = |direction: usize| {
        let difference = a[direction] - b[direction];
        let turns =
            |[lower, upper]: [f64; 2]| (difference.re / (upper - lower)).round() * (upper - lower);
        (difference - period(chart, direction).map_or(0.0, turns)).norm()
    };
    (0..a.len()).map(apart).fold(0.0, f64::max)
}

impl Sample {
    /// The position with each periodic coordinate brought into its range.
    pub(crate) fn wrapped(&self) -> Numbers {
        let wrap = |(direction, value): (usize, &Complex64)| match period(&self.chart, direction) {
            Some([lower, upper]) if !(lower - GAP..=upper + GAP).contains(&value.re) => {
                (lower + (value.re - lower).rem_euclid(upper - lower)).into()
            }
            _ => *value,
        };
        self.position.iter().enumerate().map(wrap).collect()
    }
}

/// The components of a vector or section in `frame`, at a position of `chart`.
fn components(
    atlas: &Atlas,
    vector: &Tensor,
    frame: &Frame,
    chart: &Chart,
    position: &[Complex64],
) -> Result<Numbers> {
    let moved = vector.to(atlas, &Place::new(chart, [frame.clone()]))?;
    if moved.slots()[0].frame != *frame {
        return Err(Error::new(format!(
            "the vector is not a section of {}",
            frame.bundle().name()
        )));
    }
    let values = Sampler::new(&moved.vector(), chart)?.at(position);
    values.ok_or_else(|| Error::new("the vector has no value at the start of the path"))
}

/// A leg, compiled.
struct Route<'a> {
    patches: Patches<'a>,
    track: Option<Track>,
    start: State,
    length: f64,
}

impl<'a> Route<'a> {
    fn new(atlas: &'a Atlas, leg: &'a Leg, carrying: &'a Connection) -> Result<Self> {
        match leg {
            Leg::Curve(curve) => Self::of_curve(Patches::new(atlas, None, carrying), curve),
            Leg::Geodesic {
                connection,
                start,
                velocity,
                length,
            } => {
                let patches = Patches::new(atlas, Some(connection), carrying);
                let state = |point: &Point| {
                    let (chart, patch) = (&point.chart, patches.index_of(&point.chart)?);
                    patches.patch(patch)?;
                    let position = point
                        .coordinates
                        .iter()
                        .map(number)
                        .collect::<Result<Numbers>>()?;
                    let velocity = components(atlas, velocity, &chart.frame(), chart, &position)?;
                    Ok(State {
                        patch,
                        position,
                        velocity,
                        carried: Vec::new(),
                    })
                };
                let elsewhere = |error: Error| {
                    start
                        .in_every_chart(atlas)
                        .iter()
                        .find_map(|point| state(point).ok())
                        .ok_or(error)
                };
                let start = state(start).or_else(elsewhere)?;
                Ok(Self {
                    patches,
                    track: None,
                    start,
                    length: *length,
                })
            }
        }
    }

    fn of_curve(patches: Patches<'a>, curve: &Map) -> Result<Self> {
        let range = match curve.from.coordinates()[..] {
            [parameter] => parameter
                .symbol()
                .and_then(|symbol| symbol.range.lower.as_ref().zip(symbol.range.upper.as_ref())),
            _ => None,
        };
        let (lower, upper) = range.ok_or_else(|| {
            Error::new(format!("{} is not a curve with two ends", curve.name))
                .help("declare it as in: curve c on M for s in (0, 1): …")
        })?;
        let motion = [curve.images.clone(), curve.jacobian().into_entries()].concat();
        let track = Track {
            motion: Sampler::new(&motion, &curve.from)?,
            patch: patches.index_of(&curve.to)?,
            start: number(lower)?.re,
        };
        patches.patch(track.patch)?;
        Ok(Self {
            start: track
                .state(0.0, Vec::new())
                .ok_or_else(|| Error::new(format!("{} is singular at its start", curve.name)))?,
            length: number(upper)?.re - track.start,
            track: Some(track),
            patches,
        })
    }

    /// The states from start to end, or else the parameter at which the leg could not go on.
    fn follow(&self, carried: Numbers, steps: usize) -> std::result::Result<Vec<State>, f64> {
        let step = self.length / steps as f64;
        let mut state = State {
            carried,
            ..self.start.clone()
        };
        let mut states = vec![state.clone()];
        for count in 0..steps {
            let elapsed = step * count as f64;
            state = match &self.track {
                Some(track) => self
                    .patches
                    .along(track, &state, elapsed, step)
                    .ok_or(track.start + elapsed)?,
                None => self.patches.straight_on(&state, step).ok_or(elapsed)?,
            };
            if (count + 1) % (steps / FEWEST_STEPS / 2).max(1) == 0 {
                states.push(state.clone());
            }
        }
        Ok(states)
    }

    /// The states, and how much the end moved when the steps were last doubled.
    fn settle(&self, carried: &[Complex64]) -> Result<(Vec<State>, f64)> {
        let (mut steps, mut coarse) = (FEWEST_STEPS, self.follow(carried.to_vec(), FEWEST_STEPS));
        while steps < MOST_STEPS {
            steps *= 2;
            budget::stage(format!("following the path in {steps} steps"));
            let fine = self.follow(carried.to_vec(), steps);
            match (&coarse, &fine) {
                (Ok(old), Ok(new))
                    if let Some(change) = self.change(&old[old.len() - 1], &new[new.len() - 1]) =>
                {
                    return Ok((new.clone(), change));
                }
                (Err(old), Err(new))
                    if steps >= 8 * FEWEST_STEPS
                        && (old - new).abs() < 0.01 * self.length.abs() =>
                {
                    break;
                }
                _ => coarse = fine,
            }
        }
        Err(match coarse {
            Err(parameter) => Error::new(format!("the path leaves the atlas, or meets a singularity, near the parameter {parameter:.3}"))
                .help("shorten it, or declare a chart that reaches further, with its transition"),
            Ok(_) => Error::new("the numerical integration of the path does not settle")
                .help("shorten it: it may pass too close to a singularity of the metric or of the coordinates"),
        })
    }

    /// The difference between two ends, if it is small enough.
    fn change(&self, old: &State, new: &State) -> Option<f64> {
        let old = self.patches.in_patch(old, new.patch)?;
        let size = new
            .position
            .iter()
            .chain(&new.carried)
            .map(|value| value.norm())
            .fold(1.0, f64::max);
        let vectors = old
            .carried
            .iter()
            .zip(&new.carried)
            .map(|(a, b)| (a - b).norm());
        let change = vectors.fold(
            distance(
                &self.patches.patch(new.patch).ok()?.chart,
                &old.position,
                &new.position,
            ),
            f64::max,
        );
        (change <= TOLERANCE * size).then_some(change + 1e-12 * size)
    }

    /// What `end` carries, in the frame of this route's start, if that is the same point.
    fn joined(&self, end: &State) -> Option<Numbers> {
        let (end, patch) = (
            self.patches.in_patch(end, self.start.patch)?,
            self.patches.patch(self.start.patch).ok()?,
        );
        (distance(&patch.chart, &end.position, &self.start.position) < GAP).then_some(end.carried)
    }

    fn sample(&self, state: State) -> Result<Sample> {
        let patch = self.patches.patch(state.patch)?;
        Ok(Sample {
            chart: patch.chart.clone(),
            frame: patch.carrying.frame.clone(),
            position: state.position,
            carried: state.carried,
        })
    }
}

impl Path {
    /// Follows at least one leg, carrying the vectors that `initial` gives at the first sample.
    fn new(
        atlas: &Atlas,
        legs: Vec<Leg>,
        connection: &Connection,
        initial: impl FnOnce(&Sample) -> Result<Numbers>,
    ) -> Result<Self> {
        let routes = legs
            .iter()
            .map(|leg| Route::new(atlas, leg, connection))
            .collect::<Result<Vec<_>>>()?;
        let first = &routes[0];
        let mut end = State {
            carried: initial(&first.sample(first.start.clone())?)?,
            ..first.start.clone()
        };
        let (mut samples, mut error) = (Vec::new(), 0.0);
        for (route, number) in routes.iter().zip(1..) {
            let carried = route.joined(&end).ok_or_else(|| {
                Error::new(format!(
                    "piece {number} of the path does not start where the one before it ends"
                ))
            })?;
            let (states, change) = route.settle(&carried)?;
            end = states[states.len() - 1].clone();
            error += change;
            samples.extend(
                states
                    .into_iter()
                    .map(|state| route.sample(state))
                    .collect::<Result<Vec<_>>>()?,
            );
        }
        // A change of chart magnifies the error, so its size there is measured too.
        let nudged = |values: &Numbers| values.iter().map(|value| value + error).collect();
        let beside = State {
            position: nudged(&end.position),
            carried: nudged(&end.carried),
            ..end.clone()
        };
        let [home, beside] =
            [&end, &beside].map(|state| first.patches.in_patch(state, first.start.patch));
        if let Some((home, beside)) = home.zip(beside) {
            let pairs = home
                .position
                .iter()
                .zip(&beside.position)
                .chain(home.carried.iter().zip(&beside.carried));
            let magnified = 2.0 * pairs.map(|(a, b)| (a - b).norm()).fold(error, f64::max);
            if magnified < GAP {
                error = magnified;
                samples.push(first.sample(home)?);
            }
        }
        drop(routes);
        Ok(Self {
            legs,
            samples,
            error,
        })
    }

    pub(crate) fn geodesic(
        atlas: &Atlas,
        connection: &Connection,
        start: Point,
        velocity: Tensor,
        length: f64,
    ) -> Result<Self> {
        if !connection.bundle().is_tangent() {
            return Err(Error::new(
                "a geodesic needs a metric, or a connection on the tangent bundle",
            ));
        }
        let leg = Leg::Geodesic {
            connection: connection.clone(),
            start,
            velocity,
            length,
        };
        Self::new(atlas, vec![leg], connection, |_| Ok(Vec::new()))
    }

    pub(crate) fn transport(
        atlas: &Atlas,
        connection: &Connection,
        legs: Vec<Leg>,
        vector: &Tensor,
    ) -> Result<Self> {
        Self::new(atlas, legs, connection, |start| {
            components(atlas, vector, &start.frame, &start.chart, &start.position)
        })
    }

    pub(crate) fn holonomy(
        atlas: &Atlas,
        connection: &Connection,
        legs: Vec<Leg>,
    ) -> Result<Holonomy> {
        let rank = connection.bundle().rank();
        let identity = (0..rank * rank)
            .map(|place| f64::from(place % (rank + 1) == 0).into())
            .collect();
        let path = Self::new(atlas, legs, connection, |_| Ok(identity))?;
        let (start, end) = (&path.samples[0], path.end());
        if start.chart != end.chart || distance(&start.chart, &start.position, &end.position) >= GAP
        {
            return Err(
                Error::new("holonomy needs a closed loop, and this path ends elsewhere").help(
                    "declare an angle as periodic; transport(…) follows a path that is not closed",
                ),
            );
        }
        let matrix = Matrix::new(rank, rank, path.with_error(&end.carried)).transposed();
        Ok(match (connection.bundle().field(), rank) {
            (Field::Complex, 1) => Holonomy::Number(matrix[(0, 0)]),
            (Field::Real, 2) if let Some(angle) = path.angle(atlas, connection) => {
                Holonomy::Number(angle)
            }
            _ => Holonomy::Matrix(matrix),
        })
    }

    /// The angle from the first frame vector to its image, for a definite and oriented metric.
    fn angle(&self, atlas: &Atlas, connection: &Connection) -> Option<Ball> {
        let Sample {
            chart,
            frame,
            position,
            carried,
        } = self.end();
        let metric = connection
            .metric
            .as_ref()?
            .to(atlas, &Place::new(chart, [frame.clone()]))
            .ok()?;
        let scalars = [
            metric.matrix().row(0),
            &[metric.density(atlas).ok()?, metric.determinant().clone()],
        ]
        .concat();
        let [own, mixed, density, determinant] =
            Sampler::new(&scalars, chart).ok()?.at(position)?[..]
        else {
            return None;
        };
        let (cosine, sine) = (
            carried[0] + mixed / own * carried[1],
            density / own * carried[1],
        );
        let is_rotation = own.re > 0.0
            && determinant.re > 0.0
            && (carried[0] * carried[3] - carried[1] * carried[2]).re > 0.0;
        is_rotation.then(|| Ball {
            middle: sine.re.atan2(cosine.re).into(),
            radius: self.error * (1.0 + (mixed / own).norm() + (density / own).norm()),
        })
    }

    pub(crate) fn end(&self) -> &Sample {
        &self.samples[self.samples.len() - 1]
    }

    pub(crate) fn with_error(&self, values: &[Complex64]) -> Vec<Ball> {
        values
            .iter()
            .map(|&middle| Ball {
                middle,
                radius: self.error,
            })
            .collect()
    }
}
