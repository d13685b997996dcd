//! Pictures of things on a manifold, placed by two or three real functions.

use std::f64::consts::FRAC_PI_2;

use num_complex::Complex64;

use super::super::{Diagnostic, Result, Value};
use super::{Ranges, graph, real_values, spread};
use crate::algebra::blade::Blade;
use crate::geometry::{
    Atlas, Chart, Form, Frame, Located, Map, Path, Place, Point, Sampler, Tensor, real_variables,
};
use crate::scalar::{Numeric, Scalar, Variable};
use crate::typeset::picture::{Ink, Mark, Picture, Spot, extent};
use crate::typeset::{self, Charset, Spelling};

const MESH_STEPS: usize = 48;
/// One mesh line in this many is drawn.
const GRID_SPACING: usize = 6;
const CURVE_STEPS: usize = 600;
const ARROWS_ACROSS: usize = 7;
const ARROWS_ALONG: usize = 8;
const GAP: Spot = [f64::NAN; 3];

pub(super) struct Stage<'a> {
    atlas: &'a Atlas,
    ranges: &'a Ranges,
    /// Where a point of the manifold goes in the picture.
    placement: Vec<Scalar>,
    /// The chart over whose ranges fields are drawn.
    chart: Chart,
    picture: Picture,
    /// Tails and vectors, which are scaled once the size of the picture is known.
    arrows: Vec<(Ink, Vec<(Spot, Spot)>)>,
}

fn spot(values: &[f64]) -> Spot {
    [0, 1, 2].map(|axis| values.get(axis).copied().unwrap_or(0.0))
}

fn real_scalars(chart: &Chart) -> Vec<Scalar> {
    real_parts(
        chart,
        &chart
            .coordinates()
            .into_iter()
            .map(Scalar::from)
            .collect::<Vec<_>>(),
    )
}

/// The real coordinates of a point whose coordinates are `values`.
fn real_parts(chart: &Chart, values: &[Scalar]) -> Vec<Scalar> {
    let part = |(x, image): (Variable, &Scalar)| match x.complex_parts() {
        Some(parts) if parts.is_conjugate => -image.imaginary_part(),
        Some(_) => image.real_part(),
        None => image.clone(),
    };
    chart
        .coordinates()
        .into_iter()
        .zip(values)
        .map(part)
        .collect()
}

fn names(chart: &Chart) -> Vec<String> {
    real_variables(chart)
        .iter()
        .map(|variable| variable.name().into())
        .collect()
}

impl<'a> Stage<'a> {
    pub(super) fn draw(atlas: &'a Atlas, things: &[Value], ranges: &'a Ranges) -> Result<Picture> {
        let (mut stage, rest) = Self::new(atlas, things, ranges)?;
        let things = rest.iter().flat_map(|thing| match thing {
            Value::List(items) => items,
            single => std::slice::from_ref(single),
        });
        for (series, thing) in things.enumerate() {
            stage.add(thing, Ink::Series(series))?;
        }
        Ok(stage.finish())
    }

    /// The first thing sets the stage if it is a surface, a chart or a list of scalars.
    fn new<'t>(
        atlas: &'a Atlas,
        things: &'t [Value],
        ranges: &'a Ranges,
    ) -> Result<(Self, &'t [Value])> {
        let first = &things[0];
        let unplaced = || Diagnostic::error(format!("{} cannot be drawn", first.a_kind()));
        let (chart, placement, axes, rest) = match (first, first.read::<Vec<Scalar>>()) {
            (Value::Map(map), _) if map.source().dimension > 1 => (
                map.from.clone(),
                real_parts(&map.to, &map.images),
                names(&map.to),
                &things[1..],
            ),
            (_, Some(scalars)) => {
                let name = |scalar| {
                    typeset::inline(&typeset::scalar(scalar, Spelling::Short), Charset::Unicode)
                        .chars()
                        .take(12)
                        .collect()
                };
                let axes = scalars.iter().map(name).collect();
                (
                    first.chart(atlas).ok_or_else(unplaced)?,
                    scalars,
                    axes,
                    &things[1..],
                )
            }
            _ => {
                let chart = home(atlas, first).ok_or_else(unplaced)?;
                let skipped = usize::from(matches!(first, Value::Chart(_)) && things.len() > 1);
                (
                    chart.clone(),
                    real_scalars(&chart),
                    names(&chart),
                    &things[skipped..],
                )
            }
        };
        if !(2..=3).contains(&placement.len()) {
            return Err(Diagnostic::error(format!("a picture has two or three dimensions, and this has {}", placement.len()))
                .help("list the functions to draw against first, as in plot([r*cos(ph), r*sin(ph)], path)"));
        }
        let picture = Picture {
            axes,
            window: [None; 2],
            to_scale: true,
            marks: Vec::new(),
        };
        let mut stage = Self {
            atlas,
            ranges,
            placement,
            chart,
            picture,
            arrows: Vec::new(),
        };
        if stage.is_own_chart() {
            let variables = real_variables(&stage.chart);
            stage.picture.window = [0, 1].map(|axis| ranges.given(variables[axis]));
        } else if let Value::Map(map) = first {
            stage.grid(&map.from, Ink::Guide)?;
        }
        Ok((stage, rest))
    }

    /// Whether the picture's axes are the two coordinates of its chart.
    fn is_own_chart(&self) -> bool {
        let same = |(a, b): (&Scalar, Scalar)| (a - b).is_zero();
        self.placement.len() == 2
            && self.chart.directions.len() == 2
            && self
                .placement
                .iter()
                .zip(real_scalars(&self.chart))
                .all(same)
    }

    fn placement_in(&self, chart: &Chart) -> Result<Vec<Scalar>> {
        self.chart.manifold().require(chart.manifold())?;
        let own = self
            .placement
            .iter()
            .map(|scalar| self.atlas.express(scalar, chart));
        Ok(own.collect::<std::result::Result<_, _>>()?)
    }

    fn add(&mut self, thing: &Value, ink: Ink) -> Result<()> {
        match thing {
            Value::Chart(chart) => self.grid(chart, ink),
            Value::Map(curve) if curve.source().dimension == 1 => self.curve(curve, ink),
            Value::Path(path) => self.path(path, ink),
            Value::Point(point) => self.point(point),
            Value::Tensor(value) if value.tensor.is_vector() => self.field(&value.tensor, ink),
            Value::Form(form) if self.is_own_chart() && form.degrees().contains(&2) => self.heat(&self.density(form)?),
            _ if let (true, Some(scalar)) = (self.is_own_chart(), thing.read::<Scalar>()) => self.heat(&self.atlas.express(&scalar, &self.chart)?),
            _ => Err(Diagnostic::error(format!("{} cannot be drawn here", thing.a_kind()))
                .help("plot draws scalars, 2-forms on a surface, vector fields, curves, paths, points, charts and maps")),
        }
    }

    /// The coefficient of a 2-form against the real coordinates.
    fn density(&self, form: &Form) -> Result<Scalar> {
        let coefficient = form
            .part(2)
            .to(self.atlas, &Place::new(&self.chart, []))?
            .coefficient(Blade::top(2));
        Ok(match self.chart.complex_dimension() {
            0 => coefficient,
            _ => coefficient * Scalar::imaginary_unit() * Scalar::from(-2),
        })
    }

    fn heat(&mut self, scalar: &Scalar) -> Result<()> {
        let variables = surface_variables(&self.chart)?;
        self.picture.window = variables.map(|variable| Some(self.ranges.of(variable)));
        self.picture
            .marks
            .push(graph::heat(scalar, variables, self.ranges)?);
        Ok(())
    }

    /// The values at which to sample a variable. An unbounded one is followed all the way out if
    /// the picture stays about the same size, as a sphere does in stereographic coordinates.
    fn samples(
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
    fn grid(&mut self, chart: &Chart, ink: Ink) -> Result<()> {
        let variables = surface_variables(chart)?;
        let placement = Numeric::new(&self.placement_in(chart)?, &variables)?;
        let [across, up] = self.samples(variables, &placement, MESH_STEPS);
        let inside = Numeric::new(
            &crate::geometry::Condition::positives(&chart.conditions),
            &variables,
        )?;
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

    /// A line that is broken where it jumps, as an angle does at its cut.
    fn line(&mut self, ink: Ink, spots: Vec<Spot>) {
        let jump = |axis: usize| {
            extent(spots.iter().map(|spot| spot[axis]))
                .map_or(0.0, |[low, high]| (high - low) * 0.75 + 1e-9)
        };
        let jumps = if self.picture.is_solid() {
            [f64::INFINITY; 2]
        } else {
            [0, 1].map(jump)
        };
        self.picture
            .marks
            .push(Mark::line_with_gaps(ink, spots, jumps));
    }

    fn curve(&mut self, curve: &Map, ink: Ink) -> Result<()> {
        let (motion, placement) = (
            Sampler::new(&curve.images, &curve.from)?,
            Sampler::new(&self.placement_in(&curve.to)?, &curve.to)?,
        );
        let place = |parameter: f64| placed(&placement, &motion.at(&[parameter.into()])?);
        let parameters = spread(self.ranges.of(curve.from.coordinates()[0]), CURVE_STEPS);
        self.line(
            ink,
            parameters
                .into_iter()
                .map(|parameter| place(parameter).unwrap_or(GAP))
                .collect(),
        );
        Ok(())
    }

    fn point(&mut self, point: &Point) -> Result<()> {
        let place = |point: &Point| {
            let position: Option<Vec<_>> = point
                .coordinates
                .iter()
                .map(|x| Some(x.approximate()?.middle))
                .collect();
            let (placement, position) = (
                Sampler::new(&self.placement_in(&point.chart).ok()?, &point.chart).ok()?,
                position?,
            );
            // A formula may be singular at the very point that it extends to, such as a pole.
            placed(&placement, &position).or_else(|| {
                placed(
                    &placement,
                    &position.iter().map(|x| x + 1e-5).collect::<Vec<_>>(),
                )
            })
        };
        let found = point.in_every_chart(self.atlas).iter().find_map(place);
        let found = found.ok_or_else(|| {
            Diagnostic::error(format!(
                "the point {} has no place in this picture",
                point.name
            ))
        })?;
        self.picture
            .marks
            .push(Mark::Dot(found, point.name.clone()));
        Ok(())
    }

    fn path(&mut self, path: &Path, ink: Ink) -> Result<()> {
        let (mut spots, mut arrows) = (Vec::new(), Vec::new());
        let spacing = (path.samples.len() - 1) / ARROWS_ALONG;
        for run in path.samples.chunk_by(|a, b| a.chart == b.chart) {
            let chart = &run[0].chart;
            let scalars = self.placement_in(chart)?;
            let slopes = (0..chart.directions.len()).map(|direction| {
                let frame = chart.frame();
                Sampler::new(
                    &scalars
                        .iter()
                        .map(|scalar| slope(scalar, &frame, direction))
                        .collect::<Vec<_>>(),
                    chart,
                )
            });
            let (placement, slopes) = (
                Sampler::new(&scalars, chart)?,
                slopes.collect::<std::result::Result<Vec<_>, _>>()?,
            );
            for sample in run {
                let here = placed(&placement, &sample.wrapped()).unwrap_or(GAP);
                if spots.len() % spacing == 0
                    && sample.frame.is_tangent()
                    && !sample.carried.is_empty()
                {
                    let columns: Option<Vec<_>> = slopes
                        .iter()
                        .map(|slope| slope.at(&sample.position))
                        .collect();
                    let pushed = |columns: Vec<Vec<Complex64>>| {
                        let along = |axis: usize| {
                            columns
                                .iter()
                                .zip(&sample.carried)
                                .map(|(column, part)| (column[axis] * part).re)
                                .sum()
                        };
                        spot(&(0..scalars.len()).map(along).collect::<Vec<_>>())
                    };
                    arrows.extend(columns.map(|columns| (here, pushed(columns))));
                }
                spots.push(here);
            }
        }
        self.line(ink, spots);
        self.arrows.push((
            if let Ink::Series(series) = ink {
                Ink::Series(series + 1)
            } else {
                ink
            },
            arrows,
        ));
        Ok(())
    }

    fn field(&mut self, vector: &Tensor, ink: Ink) -> Result<()> {
        let (variables, frame) = (surface_variables(&self.chart)?, self.chart.frame());
        let components = vector
            .to(self.atlas, &Place::new(&self.chart, []))?
            .vector();
        let pushed = |scalar: &Scalar| {
            (0..2)
                .map(|direction| slope(scalar, &frame, direction) * &components[direction])
                .sum()
        };
        let pushed: Vec<Scalar> = self.placement.iter().map(pushed).collect();
        let (placement, pushed) = (
            Numeric::new(&self.placement, &variables)?,
            Numeric::new(&pushed, &variables)?,
        );
        // Arrows stand in the middles of cells, clear of the edges of the ranges.
        let [across, up] = self.samples(variables, &placement, 2 * ARROWS_ACROSS);
        let middles = across
            .iter()
            .skip(1)
            .step_by(2)
            .flat_map(|&x| up.iter().skip(1).step_by(2).map(move |&y| [x, y]));
        let arrows = middles.map(|at| {
            (
                spot(&real_values(&placement, &at)),
                spot(&real_values(&pushed, &at)),
            )
        });
        self.arrows.push((ink, arrows.collect()));
        Ok(())
    }

    /// Scales each set of arrows so that its longest suits the picture.
    fn finish(mut self) -> Picture {
        let tails = self
            .arrows
            .iter()
            .flat_map(|(_, arrows)| arrows)
            .map(|arrow| arrow.0);
        let spots: Vec<Spot> = self.picture.spots().chain(tails).collect();
        let size = (0..3)
            .filter_map(|axis| extent(spots.iter().map(|spot| spot[axis])))
            .map(|[low, high]| high - low)
            .fold(0.0, f64::max);
        for (ink, arrows) in self.arrows {
            let longest =
                extent(arrows.iter().map(|arrow| norm(&arrow.1))).map_or(0.0, |[_, most]| most);
            let wanted = size
                * if arrows.len() > 2 * ARROWS_ALONG {
                    0.15
                } else {
                    0.22
                };
            let scale = if longest > 0.0 { wanted / longest } else { 0.0 };
            let arrow = |(tail, vector): (Spot, Spot)| {
                Mark::Arrow(
                    ink,
                    tail,
                    [0, 1, 2].map(|axis| tail[axis] + scale * vector[axis]),
                )
            };
            self.picture.marks.extend(arrows.into_iter().map(arrow));
        }
        self.picture
    }
}

/// The chart in which a thing is given.
fn home(atlas: &Atlas, thing: &Value) -> Option<Chart> {
    match thing {
        Value::Chart(chart) => Some(chart.clone()),
        Value::Map(map) => Some(map.to.clone()),
        Value::Path(path) => Some(path.samples[0].chart.clone()),
        Value::List(items) => home(atlas, items.first()?),
        _ => thing.chart(atlas),
    }
}

fn surface_variables(chart: &Chart) -> Result<[Variable; 2]> {
    real_variables(chart).try_into().map_err(|_| {
        Diagnostic::error(format!(
            "grids and fields are drawn on surfaces, and {} is no chart of one",
            chart.name
        ))
        .help("pull the field back by a map from a surface")
    })
}

fn norm(vector: &Spot) -> f64 {
    vector.iter().map(|part| part * part).sum::<f64>().sqrt()
}

fn length(line: &[Spot]) -> f64 {
    line.windows(2)
        .map(|ends| norm(&[0, 1, 2].map(|axis| ends[1][axis] - ends[0][axis])))
        .sum()
}

fn slope(scalar: &Scalar, frame: &Frame, direction: usize) -> Scalar {
    frame.derivation(direction).apply(scalar)
}

fn placed(placement: &Sampler, position: &[Complex64]) -> Option<Spot> {
    Some(spot(
        &placement
            .at(position)?
            .iter()
            .map(|value| value.re)
            .collect::<Vec<_>>(),
    ))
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
