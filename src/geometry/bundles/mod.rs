pub(super) mod bundle;
pub(super) mod connection;
mod construction;
mod covariant;
pub(super) mod frame;
pub(super) mod frame_change;
pub(super) mod hermitian;
