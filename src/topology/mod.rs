//! Cohomology rings of closed manifolds, and bundles known by their classes in such rings.
//!
//! A [`Space`] is a product of [`SpaceFactor`]s: spheres, projective spaces and complete
//! intersections. Its ring is an ordinary algebra that remembers the space, which gives it an
//! integral and a tangent bundle. A [`FormalBundle`] is held as its Chern character, where sums and
//! tensor products are arithmetic. No chart or form occurs.
//!
//! A ring is rational, or modulo 2 if a factor is a real projective space. That of a complete
//! intersection holds only the powers of the hyperplane class, though its Betti numbers are those
//! of the whole space. For the classes of projective spaces, see Milnor and Stasheff,
//! *Characteristic Classes*.
//!
//! Start with `Space::ring` in `space.rs`, then `bundle.rs`.

mod bundle;
mod space;

pub(crate) use bundle::FormalBundle;
pub(crate) use space::{Space, SpaceFactor};
