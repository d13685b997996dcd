//! Cohomology rings of closed manifolds, and bundles known by their classes in such rings.

mod bundle;
mod space;

pub(crate) use bundle::FormalBundle;
pub(crate) use space::{Space, SpaceFactor};
