//! Predicts the forces of metal cutting, above all in making holes.
//!
//! A [`Model`] joins a tool, a force law and a process. Simulating it gives an [`Outcome`].
//!
//! ```
//! use cutforce::{Model, Registry};
//!
//! let drill = Model::open("twist-drill-c45", &Registry::default())?;
//! let light = drill.with("process.feed", "0.004 ipr")?.simulate()?;
//! assert!(light.get("mean.thrust_n")? < drill.simulate()?.get("mean.thrust_n")?);
//! # Ok::<(), cutforce::Error>(())
//! ```
//!
//! With a constant specific force kc, a hole of diameter D at feed f takes a torque of kc f D²/8:
//!
//! ```
//! use cutforce::{Model, Registry};
//!
//! let yaml = "
//! base: twist-drill-c45
//! tool: {diameter: 10, margin: null}
//! law: {type: linear, ktc: 1900}
//! process: {feed: 0.2}
//! ";
//! let torque = Model::from_yaml(yaml, &Registry::default())?.simulate()?.get("torque_nm")?;
//! assert!((torque - 4.75).abs() < 1e-3);
//! # Ok::<(), cutforce::Error>(())
//! ```
//!
//! Each study is a method of the model: [`sweep`](Model::sweep), [`optimize`](Model::optimize),
//! [`plan`](Model::plan), [`lobes`](Model::lobes), [`calibrate`](Model::calibrate) and
//! [`uncertainty`](Model::uncertainty). [`measure`] reads a recording. `examples/study.rs` uses them all.
//! Every result has its `warnings()`, which a program should show.
//!
//! ```
//! use cutforce::{Goal, Limit, Model, Registry, Verdict};
//!
//! let drill = Model::open("twist-drill-c45", &Registry::default())?;
//! let goal = Goal::maximize("process.feed").over("process.feed", 0.05, 0.3);
//! let best = drill.optimize(&goal.within(Limit::at_most("thrust_n", 1500.0)))?;
//! assert!((best.model().simulate()?.get("thrust_n")? - 1500.0).abs() < 0.1);
//! assert_eq!(best.verdict(), Verdict::Ok);
//! # Ok::<(), cutforce::Error>(())
//! ```
//!
//! To add a tool, a law or a process, implement a trait of [`api`] and [add](Registry::add) it to
//! the registry; `examples/extend.rs` does so.

// The layers, from the bottom up. Each uses only those before it.
mod io;

mod data;

mod formula;

mod registry;

mod model;

mod lab;

mod engine;

mod study;

mod report;

mod functions;

mod script;

mod cli;

#[doc(hidden)]
pub mod embed;

pub use cli::command_line;

pub use cutforce_api as api;
pub use data::results::checks::{Check, Verdict};
pub use data::results::limit::Limit;
pub use data::results::outcome::Outcome;
pub use data::table::Table;
pub use io::error::{Error, Result, Warning};
pub use lab::recording::measurement::Measurement;
pub use model::Model;
pub use registry::Registry;
pub use study::fit::{Fit, Loss, Tests};
pub use study::lobes::{LobeSearch, Lobes};
pub use study::measure::{Data, Treatment, measure};
pub use study::optimum::{Goal, Optimum};
pub use study::plan::Plan;
pub use study::sweep::{Grid, Runs};
pub use study::uncertainty::{Spread, Uncertainty};
