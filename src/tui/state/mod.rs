pub(super) mod app;
pub(super) mod completion;
pub(super) mod editor;
pub(super) mod engine;
pub(super) mod memo;
