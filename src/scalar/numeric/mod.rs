pub(super) mod ball;
pub(super) mod evaluate;
