//! Integrals of top-degree forms.
//!
//! This folder turns a form and a chart into one real integrand with a range for each real
//! coordinate, and `scalar::integrate` does the rest. The sign is that of the manifold's
//! orientation. The ranges are ordered so that a bound uses only variables further out, and a
//! condition that cannot be turned into bounds is refused.
//!
//! Start with `Atlas::integrate` in `chart_integral.rs`.

mod chart_integral;
