pub(super) mod dialogs;
mod layout;
mod page;
pub(super) mod panes;
pub(super) mod rows;
pub(super) mod theme;
