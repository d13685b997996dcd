pub(super) mod display;
mod explain;
pub(crate) mod inspect;
pub(super) mod plot;
pub(super) mod quote;
