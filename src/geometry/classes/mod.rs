pub(super) mod chern_weil;
