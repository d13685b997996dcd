pub(super) mod derivative;
pub(super) mod limit;
mod series;
pub(super) mod substitute;
mod taylor;
