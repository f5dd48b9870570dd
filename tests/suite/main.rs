//! The tests that go through the library's public interface or through the command.

mod bundled;
mod calibration;
mod cases;
mod drilling;
mod flexible;
mod harness;
mod laws;
mod layers;
mod limits;
mod manual;
mod materials;
mod model_files;
mod orbital;
mod plugins;
mod recordings;
mod reports;
mod scripts;
mod simulate_command;
mod snapshots;
mod studies;
mod validity;
