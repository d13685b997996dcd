mod derivatives;
pub(crate) mod exterior;
pub(super) mod form;
pub(super) mod form_matrix;
mod multivector;
pub(super) mod sampler;
pub(super) mod symmetry;
pub(super) mod tensor;
mod valued_form;
