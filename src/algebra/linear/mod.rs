pub(crate) mod blade;
pub(super) mod echelon;
pub(crate) mod matrix;
pub(super) mod vector;
