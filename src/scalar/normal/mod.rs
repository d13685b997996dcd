mod arithmetic;
pub(super) mod factorisation;
mod families;
pub(super) mod form;
pub(super) mod irreducible;
mod parts;
pub(super) mod sum;
