mod equations;
mod hodge;
mod inner_product;
mod levi_civita;
pub(super) mod metric;
mod metric_operators;
pub(super) mod submanifold;
