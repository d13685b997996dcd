//! Changes of frame, for the tangent bundle, declared bundles and built bundles alike.

use crate::algebra::classes::class::FibreField;
use crate::algebra::linear::matrix::Matrix;
use crate::geometry::atlas::chart_transition::jacobian;
use crate::geometry::atlas::scalar_in_chart::unreachable;
use crate::geometry::{Atlas, Chart, Frame, Functor, OpenCondition};
use crate::scalar::{Assumptions, Error, Result, Scalar, Truth};

/// `to_j = Σ from_i · matrix[i, j]` where the conditions hold.
#[derive(Clone)]
pub(crate) struct FrameTransition {
    pub from: Frame,
    pub to: Frame,
    pub matrix: Matrix,
    pub conditions: Vec<OpenCondition>,
    inverse: Matrix,
}

impl Atlas {
    /// Writes each entry in the coordinates of `chart`. No frame changes.
    pub(crate) fn express_matrix(&self, matrix: &Matrix, chart: &Chart) -> Result<Matrix> {
        matrix.try_map(|entry| self.express(entry, chart))
    }

    /// The matrix with `to_j = Σ from_i · matrix[i, j]`, in the coordinates of `chart`. It turns
    /// the components of a section in `to` into those in `from`.
    pub(crate) fn frame_change(&self, from: &Frame, to: &Frame, chart: &Chart) -> Result<Matrix> {
        if from == to {
            return Ok(Matrix::identity(from.rank()));
        }
        if from.bundle() != to.bundle() {
            from.bundle().base().require(to.bundle().base())?;
            return Err(Error::new(format!(
                "{} and {} are frames of different bundles",
                from.name(),
                to.name()
            )));
        }
        if let Some((parent, matrix, _)) = to.derived() {
            let last = self.express_matrix(matrix, chart)?;
            return Ok(if parent == from {
                last
            } else {
                self.frame_change(from, parent, chart)?.times(&last)
            });
        }
        if let Some((parent, _, inverse)) = from.derived() {
            let first = self.express_matrix(inverse, chart)?;
            return Ok(if parent == to {
                first
            } else {
                first.times(&self.frame_change(parent, to, chart)?)
            });
        }
        match (from, to) {
            (Frame::Of(from), Frame::Of(to)) => self.jacobian(from, to, chart),
            (Frame::Induced(from), Frame::Induced(to)) => {
                let pairs = from.parts.iter().zip(&to.parts);
                let changes = match &from.functor {
                    Functor::Pullback(map) => {
                        let change = self.frame_change(&from.parts[0], &to.parts[0], &map.to)?;
                        vec![self.express_matrix(
                            &change.try_map(|entry| map.pull(self, entry))?,
                            chart,
                        )?]
                    }
                    _ => pairs
                        .map(|(from, to)| self.frame_change(from, to, chart))
                        .collect::<Result<_>>()?,
                };
                from.functor.of_group(&changes)
            }
            _ => self.by_transitions(from, to, chart),
        }
    }

    /// `∂(coordinates of from)/∂(coordinates of to)`, in the coordinates of `chart`.
    fn jacobian(&self, from: &Chart, to: &Chart, chart: &Chart) -> Result<Matrix> {
        let slopes = |of: &Chart, base: &Chart| {
            [of, base]
                .iter()
                .try_for_each(|chart| chart.require_coordinates("a change of chart"))?;
            self.require_one_jacobian(of, base)?;
            Ok(jacobian(&self.coordinates_in(of, base)?, base))
        };
        if chart != from
            && let Ok(direct) = slopes(from, to).and_then(|m| self.express_matrix(&m, chart))
        {
            return Ok(direct);
        }
        let inverse = slopes(to, chart)?.inverse_or(|| unreachable(to, chart))?;
        Ok(if chart == from {
            inverse
        } else {
            slopes(from, chart)?.times(&inverse)
        })
    }

    /// The Jacobian with zero rows for the coordinates that no transition leads to, if those are
    /// not `used`. So `dr` means the same in all charts that share `r`.
    pub(in crate::geometry) fn partial_jacobian(
        &self,
        from: &Frame,
        to: &Frame,
        used: impl Fn(usize) -> bool,
    ) -> Option<Matrix> {
        let (Frame::Of(from), base) = (from, to.chart()) else {
            return None;
        };
        let route = self
            .route(from, base)
            .ok()
            .filter(|_| from.has_all_coordinates())?;
        self.require_one_jacobian(from, base).ok()?;
        let images = route.images().iter().enumerate();
        let images =
            images.map(|(row, image)| image.clone().or_else(|| (!used(row)).then(Scalar::zero)));
        let matrix = jacobian(&images.collect::<Option<Vec<_>>>()?, base);
        Some(matrix.times(&self.frame_change(&base.frame(), to, base).ok()?))
    }

    /// The transitions along a shortest chain between two trivialisations, each with its direction.
    fn chain(&self, from: &Frame, to: &Frame) -> Option<Vec<(FrameTransition, bool)>> {
        let structure = self.of(from.bundle().base());
        let mut reached = vec![(from.clone(), Vec::new())];
        let mut next = 0;
        while let Some((frame, chain)) = reached.get(next).cloned() {
            if frame == *to {
                return Some(chain);
            }
            for step in &structure.frame_transitions {
                for (near, far, forward) in
                    [(&step.from, &step.to, true), (&step.to, &step.from, false)]
                {
                    if *near.root() == frame
                        && !reached.iter().any(|(known, _)| known == far.root())
                    {
                        reached.push((
                            far.root().clone(),
                            [chain.clone(), vec![(step.clone(), forward)]].concat(),
                        ));
                    }
                }
            }
            next += 1;
        }
        None
    }

    fn by_transitions(&self, from: &Frame, to: &Frame, chart: &Chart) -> Result<Matrix> {
        let (start, goal) = (from.name(), to.name());
        let chain = self.chain(from, to).ok_or_else(|| {
            Error::new(format!(
                "no transition leads from the frame {start} to {goal}"
            ))
            .help(format!("declare `transition {start} -> {goal}: …`"))
        })?;
        let structure = self.of(from.bundle().base());
        for (step, _) in &chain {
            let ends = |t: &FrameTransition| [t.from.root().clone(), t.to.root().clone()];
            let parallel = structure
                .frame_transitions
                .iter()
                .filter(|t| ends(t).iter().all(|e| ends(step).contains(e)));
            if parallel.count() > 1 && !step.conditions.is_empty() {
                return Err(Error::new(format!(
                    "the frames {} and {} are related differently on the parts of their overlap",
                    step.from.name(),
                    step.to.name()
                ))
                .help("keep the section in the frame it was given in"));
            }
        }
        self.along_chain(from, to, &chain, chart)
    }

    fn along_chain(
        &self,
        from: &Frame,
        to: &Frame,
        chain: &[(FrameTransition, bool)],
        chart: &Chart,
    ) -> Result<Matrix> {
        let (mut product, mut here) = (Matrix::identity(from.rank()), from);
        for (step, forward) in chain {
            let (near, far, matrix) = if *forward {
                (&step.from, &step.to, &step.matrix)
            } else {
                (&step.to, &step.from, &step.inverse)
            };
            product = product
                .times(&self.frame_change(here, near, chart)?)
                .times(&self.express_matrix(matrix, chart)?);
            here = far;
        }
        Ok(product.times(&self.frame_change(here, to, chart)?))
    }

    /// Adds `to_j = Σ from_i · matrix[i, j]`, with entries and conditions in `chart`.
    pub(crate) fn add_frame_transition(
        &mut self,
        from: &Frame,
        to: &Frame,
        matrix: Matrix,
        conditions: Vec<OpenCondition>,
        chart: &Chart,
    ) -> Result<()> {
        let (start, goal, bundle) = (from.name(), to.name(), from.bundle());
        if bundle != to.bundle() {
            return Err(Error::new(format!(
                "{start} and {goal} are frames of different bundles"
            )));
        }
        if bundle.field() == FibreField::Real
            && !bundle.is_tangent()
            && !matrix.entries().iter().all(Scalar::is_real)
        {
            return Err(Error::new(format!(
                "{} is a real bundle, but this transition is complex",
                bundle.name()
            ))
            .help("declare the bundle complex"));
        }
        let inverse = matrix.inverse_or(|| {
            Error::new("a transition function must be invertible, and this one has determinant 0")
        })?;
        let chain = self.chain(from.root(), to.root());
        let is_declared = matches!(bundle, crate::geometry::Bundle::Declared(_));
        if chain.is_some() || !is_declared {
            let chain = chain.unwrap_or_default();
            let known = if is_declared {
                self.along_chain(from, to, &chain, chart)?
            } else {
                self.frame_change(from, to, chart)?
            };
            let earlier = chain.iter().flat_map(|(step, _)| &step.conditions);
            let mut all = earlier
                .map(|c| c.try_map(|value| self.express(value, chart)))
                .collect::<Result<Vec<_>>>()?;
            all.extend(conditions.iter().cloned());
            let assumptions = Assumptions::new(&OpenCondition::positives(&all));
            let is_elsewhere =
                !conditions.is_empty() && assumptions.samples(&Scalar::one()).is_empty();
            if !is_elsewhere {
                let others = [from.chart().clone(), to.chart().clone()];
                let differences = known
                    .entries()
                    .iter()
                    .zip(matrix.entries())
                    .map(|(a, b)| assumptions.simplify(&(a - b)));
                let differences = differences.collect::<Result<Vec<_>>>()?;
                return match Truth::all(
                    differences
                        .iter()
                        .map(|d| self.vanishes_on_overlap(d, chart, &others)),
                ) {
                    Truth::True => Ok(()),
                    Truth::False => {
                        let message = format!(
                            "the cocycle condition fails: earlier transitions relate {start} and {goal} differently"
                        );
                        let help =
                            format!("transition({start}, {goal}) shows the matrix that they give");
                        Err(Error::new(message).help(help))
                    }
                    Truth::Undecided => Err(Error::new(
                        "it is undecided whether the cocycle condition holds",
                    )
                    .help("leave this transition out: the earlier ones determine it")),
                };
            }
        }
        let transition = FrameTransition {
            from: from.clone(),
            to: to.clone(),
            matrix,
            conditions,
            inverse,
        };
        self.change(bundle.base(), |structure| {
            structure.frame_transitions.push(transition)
        });
        Ok(())
    }
}
