pub(super) mod commands;
pub(super) mod edits;
pub(super) mod files;
mod guides;
pub(super) mod input;
pub(super) mod lecture;
mod menus;
pub(super) mod navigation;
