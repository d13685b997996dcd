//! Atlases, frames, tensors, forms, metrics, bundles, connections and characteristic forms.
//!
//! Objects are immutable. What relates them (transitions, covers) is in an [`Atlas`], so a later
//! transition serves earlier fields too.

mod atlas;
mod bundle;
mod calculus;
mod change;
mod characteristic;
mod chart;
mod connection;
mod construction;
mod curvature;
mod express;
pub(crate) mod exterior;
mod form;
mod form_matrix;
mod frame;
mod hermitian;
mod hodge;
mod integral;
mod manifold;
mod map;
mod metric;
mod multivector;
mod orientation;
mod path;
mod place;
mod point;
mod riemannian;
mod sampler;
mod shared;
mod submanifold;
mod symmetry;
mod tensor;
mod transition;
mod valued;

pub(crate) use atlas::{Atlas, Revision};
pub(crate) use bundle::{Bundle, Functor};
pub(crate) use change::FrameTransition;
pub(crate) use characteristic::ChernConvention;
pub(crate) use chart::{Chart, ChartSpecification};
pub(crate) use connection::Connection;
pub(crate) use exterior::Exterior;
pub(crate) use form::Form;
pub(crate) use form_matrix::FormMatrix;
pub(crate) use frame::{Frame, Origin};
pub(crate) use hermitian::Bidegree;
pub(crate) use manifold::{Condition, Domain, DomainShape, Manifold, Requirement};
pub(crate) use map::Map;
pub(crate) use metric::{Metric, TypedProduct};
pub(crate) use path::{Holonomy, Leg, Path};
pub(crate) use place::{Located, Place};
pub(crate) use point::Point;
pub(crate) use sampler::{Sampler, real_variables};
pub(crate) use submanifold::Embedding;
pub(crate) use symmetry::{Index, Parity, Symmetry};
pub(crate) use tensor::{Slot, Tensor, Variance};
pub(crate) use transition::Transition;
