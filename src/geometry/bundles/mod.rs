pub(super) mod bundle;
pub(super) mod connection;
mod construction;
pub(super) mod frame;
pub(super) mod frame_change;
pub(super) mod hermitian;
