pub(crate) mod class;
pub(crate) mod sequence;
