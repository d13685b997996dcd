pub(crate) mod blade;
pub(super) mod echelon;
pub(crate) mod matrix;
pub(crate) mod vector;
