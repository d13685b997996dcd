pub(super) mod assumptions;
mod domain;
pub(super) mod equality;
mod identities;
pub(super) mod range_proof;
pub(super) mod sign;
