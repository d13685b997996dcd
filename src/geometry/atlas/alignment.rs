//! Bringing fields into one chart and one frame per bundle, so that they can be combined.

use crate::algebra::linear::matrix::Matrix;
use crate::geometry::fields::exterior;
use crate::geometry::{Atlas, Bundle, Chart, Form, Frame, Slot, Tensor, Variance};
use crate::order::OrderBy;
use crate::scalar::{Result, Scalar};

/// A chart, and at most one frame per bundle.
#[derive(Clone, PartialEq)]
pub(crate) struct Place {
    pub chart: Chart,
    pub frames: Vec<Frame>,
}

impl Place {
    /// Of several frames of one bundle, the first is kept.
    pub(crate) fn new(chart: &Chart, frames: impl IntoIterator<Item = Frame>) -> Self {
        Self::from_frames(chart, &mut frames.into_iter())
    }

    /// The body of `new`, compiled once for all iterators.
    fn from_frames(chart: &Chart, frames: &mut dyn Iterator<Item = Frame>) -> Self {
        let mut place = Self {
            chart: chart.clone(),
            frames: Vec::new(),
        };
        for frame in frames {
            if !place
                .frames
                .iter()
                .any(|known| known.bundle() == frame.bundle())
            {
                place.frames.push(frame);
            }
        }
        place
    }

    /// A frame over its own chart.
    pub(crate) fn of(frame: &Frame) -> Self {
        Self::new(frame.chart(), [frame.clone()])
    }

    /// This place with some frames chosen instead. The chart is that of the chosen tangent frame,
    /// or else of the first; other bundles change to a frame over it, if they have one.
    pub(crate) fn moved_to(&self, atlas: &Atlas, chosen: &[Frame]) -> Self {
        let first = chosen
            .iter()
            .find(|frame| frame.is_tangent())
            .or(chosen.first());
        let chart = first.map_or(&self.chart, Frame::chart);
        let kept = self.frames.iter().filter_map(|own| {
            if own.chart() == chart {
                return Some(own.clone());
            }
            let reaches = |other: &Frame| {
                other.chart() == chart && atlas.frame_change(own, other, chart).is_ok()
            };
            atlas
                .frames(&own.bundle())
                .into_iter()
                .find(reaches)
                .or_else(|| Some(own.clone()).filter(|own| !own.is_tangent()))
        });
        let kept: Vec<_> = kept.collect();
        let chosen = Self::new(chart, chosen.iter().cloned());
        Self::new(
            chart,
            chosen.frames.iter().cloned().chain(kept.iter().map(|own| {
                if own.is_tangent() {
                    own.clone()
                } else {
                    chosen.frame_for(own)
                }
            })),
        )
    }

    /// Its frame of the tangent bundle, or else that of its chart.
    pub(crate) fn tangent_frame(&self) -> Frame {
        self.frames
            .iter()
            .find(|frame| frame.is_tangent())
            .cloned()
            .unwrap_or_else(|| self.chart.frame())
    }

    fn frame_of(&self, bundle: &Bundle) -> Option<Frame> {
        if *bundle == Bundle::Tangent(self.chart.manifold().clone()) {
            return Some(self.tangent_frame());
        }
        self.frames
            .iter()
            .find(|frame| frame.bundle() == *bundle)
            .cloned()
    }

    /// The frame that takes the place of `own` here.
    pub(crate) fn frame_for(&self, own: &Frame) -> Frame {
        self.frame_of(&own.bundle()).unwrap_or_else(|| match own {
            Frame::Induced(induced) => {
                let parts = induced
                    .parts
                    .iter()
                    .map(|part| self.frame_for(part))
                    .collect();
                Frame::induce(induced.functor.clone(), parts).unwrap_or_else(|_| own.clone())
            }
            _ => own.clone(),
        })
    }
}

/// Something with components in a chart and in frames.
pub(crate) trait Located: Sized {
    /// Adds the places where it is given; a constant has none.
    fn locate(&self, atlas: &Atlas, places: &mut Vec<Place>);

    fn to(&self, atlas: &Atlas, place: &Place) -> Result<Self>;
}

impl Atlas {
    /// The places in which some fields might be combined, best first: those of fields with frames,
    /// then those of scalars. Each borrows the others' frames for the bundles that it lacks.
    pub(crate) fn places(&self, fields: &impl Located) -> Result<Vec<Place>> {
        let mut all = Vec::new();
        fields.locate(self, &mut all);
        Self::places_among(all)
    }

    /// The body of `places`, compiled once for all kinds of field.
    fn places_among(all: Vec<Place>) -> Result<Vec<Place>> {
        Self::completed(all)
    }

    /// The part of [`Self::places`] that is not generic, and so is compiled once.
    fn completed(all: Vec<Place>) -> Result<Vec<Place>> {
        // The terms of a long sum share a few places, and the work below is quadratic in them.
        let mut own: Vec<Place> = Vec::new();
        for place in all {
            if !own.contains(&place) {
                own.push(place);
            }
        }
        own.order_by_key(|place| place.frames.is_empty());
        let mut places: Vec<Place> = Vec::new();
        for place in &own {
            own[0].chart.manifold().require(place.chart.manifold())?;
            let others = own.iter().flat_map(|other| &other.frames);
            let others =
                others.filter(|frame| !frame.is_tangent() || *frame.chart() == place.chart);
            let place = Place::new(&place.chart, place.frames.iter().chain(others).cloned());
            if !places.contains(&place) {
                places.push(place);
            }
        }
        Ok(places)
    }

    /// The same fields in the first of their places that all of them reach, or else in another
    /// chart that they reach.
    pub(crate) fn align<T: Located + Clone>(&self, fields: &T) -> Result<T> {
        let places = self.places(fields)?;
        let Some(first) = places.first() else {
            return Ok(fields.clone());
        };
        fields.to(self, first).or_else(|error| {
            for place in self.fallbacks(&places) {
                if let Ok(moved) = fields.to(self, &place) {
                    return Ok(moved);
                }
            }
            Err(error)
        })
    }

    /// Where to try when the first of `places` fails: in the others, then in each chart.
    fn fallbacks(&self, places: &[Place]) -> Vec<Place> {
        let charts = &self.of(places[0].chart.manifold()).charts;
        let bundles = places[0].frames.iter().filter(|frame| !frame.is_tangent());
        let elsewhere = charts
            .iter()
            .map(|chart| Place::new(chart, bundles.clone().cloned()));
        places[1..].iter().cloned().chain(elsewhere).collect()
    }

    /// The matrix that takes components in one frame to those in another. `used` tells which
    /// lower components are not zero.
    fn component_change(
        &self,
        from: &Slot,
        to: &Frame,
        chart: &Chart,
        used: impl Fn(usize) -> bool,
    ) -> Result<Matrix> {
        if from.variance == Variance::Upper {
            return self.frame_change(to, &from.frame, chart);
        }
        let partial = || {
            self.partial_jacobian(&from.frame, to, used)
                .filter(|_| chart == to.chart())
        };
        Ok(self
            .frame_change(&from.frame, to, chart)
            .or_else(|error| partial().ok_or(error))?
            .transposed())
    }
}

impl Located for Scalar {
    fn locate(&self, atlas: &Atlas, places: &mut Vec<Place>) {
        places.extend(
            atlas
                .charts_in(self)
                .iter()
                .map(|chart| Place::new(chart, [])),
        );
    }

    fn to(&self, atlas: &Atlas, place: &Place) -> Result<Self> {
        atlas.express(self, &place.chart)
    }
}

impl Located for Form {
    fn locate(&self, _: &Atlas, places: &mut Vec<Place>) {
        places.push(Place::of(self.frame()));
    }

    fn to(&self, atlas: &Atlas, place: &Place) -> Result<Self> {
        let frame = place.tangent_frame();
        if frame == *self.frame() {
            return Ok(self.clone());
        }
        let chart = frame.chart();
        self.frame().chart().manifold().require(chart.manifold())?;
        let terms = exterior::try_map(self.terms(), &mut |value| atlas.express(value, chart))?;
        let used = |index| terms.keys().any(|blade| blade.contains(index));
        let change = atlas.component_change(&Slot::lower(self.frame()), &frame, chart, used)?;
        Ok(Self::new(
            frame.clone(),
            exterior::transform(&terms, &change.transposed()),
        ))
    }
}

impl Located for Tensor {
    fn locate(&self, _: &Atlas, places: &mut Vec<Place>) {
        places.push(Place::new(
            self.chart(),
            self.slots().iter().map(|slot| slot.frame.clone()),
        ));
    }

    fn to(&self, atlas: &Atlas, place: &Place) -> Result<Self> {
        let chart = &place.chart;
        self.chart().manifold().require(chart.manifold())?;
        let mut matrices: Vec<(&Slot, Matrix)> = Vec::new();
        for slot in self.slots() {
            let frame = place.frame_for(&slot.frame);
            if frame != slot.frame && !matrices.iter().any(|(known, _)| *known == slot) {
                let used = |position: usize| {
                    self.components()
                        .keys()
                        .any(|index| index.contains(&(position as u16)))
                };
                matrices.push((slot, atlas.component_change(slot, &frame, chart, used)?));
            }
        }
        let changes = self
            .slots()
            .iter()
            .enumerate()
            .filter_map(|(position, slot)| {
                let (_, matrix) = matrices.iter().find(|(known, _)| *known == slot)?;
                Some((
                    position,
                    matrix,
                    Slot::new(&place.frame_for(&slot.frame), slot.variance),
                ))
            });
        let changes: Vec<_> = changes.collect();
        if chart == self.chart() {
            return Ok(self.transformed(&changes));
        }
        let moved = self.try_map(&mut |value| atlas.express(value, chart))?;
        Ok(moved
            .relabelled(chart, self.slots().to_vec())
            .transformed(&changes))
    }
}

impl<A: Located, B: Located> Located for (A, B) {
    fn locate(&self, atlas: &Atlas, places: &mut Vec<Place>) {
        self.0.locate(atlas, places);
        self.1.locate(atlas, places);
    }

    fn to(&self, atlas: &Atlas, place: &Place) -> Result<Self> {
        Ok((self.0.to(atlas, place)?, self.1.to(atlas, place)?))
    }
}

impl<T: Located> Located for Vec<T> {
    fn locate(&self, atlas: &Atlas, places: &mut Vec<Place>) {
        self.iter().for_each(|field| field.locate(atlas, places));
    }

    fn to(&self, atlas: &Atlas, place: &Place) -> Result<Self> {
        self.iter().map(|field| field.to(atlas, place)).collect()
    }
}

/// A place can be aligned together with fields. As the first of them it is the first place to be
/// tried, and the aligned copy of it says where the fields ended up.
impl Located for Place {
    fn locate(&self, _: &Atlas, places: &mut Vec<Place>) {
        places.push(self.clone());
    }

    fn to(&self, _: &Atlas, place: &Place) -> Result<Self> {
        Ok(place.clone())
    }
}
