//! Metrics of any signature, their curvature, and the operators that they define.
//!
//! A `Metric` is a matrix in one frame of any bundle, checked to be symmetric or Hermitian and not
//! degenerate. It keeps whatever is computed from it. If its line element was typed in one 1-form
//! per dimension, it also keeps itself in that coframe, and curvature is computed there
//! (`Metric::working`). An `Embedding` is an immersion into a manifold with a metric.
//!
//! Curvature, the Hodge star and the differential operators need a metric on the tangent bundle,
//! which the caller must check.
//!
//! Start with `metric.rs`, then `levi_civita.rs`.

mod equations;
mod hodge;
mod inner_product;
mod levi_civita;
pub(super) mod metric;
mod metric_operators;
pub(super) mod submanifold;
