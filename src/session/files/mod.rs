pub(crate) mod bundled;
pub(crate) mod export;
pub(super) mod ron_file;
pub(crate) mod script;
pub(super) mod source;
pub(super) mod state_folder;
pub(super) mod storage;
