pub(super) mod alignment;
pub(super) mod chart;
pub(super) mod chart_transition;
pub(super) mod manifold;
pub(super) mod map;
mod orientation;
pub(super) mod point;
pub(super) mod registry;
pub(super) mod scalar_in_chart;
