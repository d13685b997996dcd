//! Curves, points, paths and vector fields on a stage.

use num_complex::Complex64;

use super::stage::{GAP, Stage, norm, spot, surface_variables};
use super::{real_values, spread};
use crate::geometry::{Frame, Located, Map, Path, Place, Point, Sampler, Tensor};
use crate::language::{Diagnostic, Result};
use crate::scalar::{Numeric, Scalar};
use crate::typeset::picture::{Ink, Mark, Picture, Spot, extent};

const CURVE_STEPS: usize = 600;
const ARROWS_ACROSS: usize = 7;
const ARROWS_ALONG: usize = 8;

impl Stage<'_> {
    pub(super) fn curve(&mut self, curve: &Map, ink: Ink) -> Result<()> {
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

    pub(super) fn point(&mut self, point: &Point) -> Result<()> {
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

    pub(super) fn path(&mut self, path: &Path, ink: Ink) -> Result<()> {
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

    pub(super) fn field(&mut self, vector: &Tensor, ink: Ink) -> Result<()> {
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
    pub(super) fn finish(mut self) -> Picture {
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
