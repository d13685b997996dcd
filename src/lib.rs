//! Exact differential geometry and characteristic classes.
//!
//! ```
//! use holonomy::{Format, Session};
//!
//! let sphere = Session::from_script(
//!     "
//!     manifold S2 dim 2
//!     chart X on S2: th in (0, pi), ph in (0, 2*pi)
//!     metric g = dth^2 + sin(th)^2*dph^2
//!     ricci_scalar(g)",
//! );
//! assert_eq!(sphere.evaluate()?[0].render(Format::Plain)?, "2");
//! # Ok::<(), holonomy::Error>(())
//! ```

mod algebra;
mod budget;
mod cli;
mod facade;
mod geometry;
mod language;
mod order;
mod poly;
mod scalar;
mod session;
mod topology;
mod tui;
mod typeset;

pub use facade::{Error, Output, Session, run_command_line};
pub use session::Format;
