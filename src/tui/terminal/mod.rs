pub(super) mod screen;
