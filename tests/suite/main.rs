//! The tests that go through the library's public interface or through the command.

mod bundled;
mod calibration;
mod cases;
mod cuts;
mod drilling;
mod flexible;
mod formats;
mod harness;
mod laws;
mod layers;
mod limits;
mod manual;
mod materials;
mod model_files;
mod orbital;
mod output;
mod plugins;
mod recordings;
mod reports;
mod scripts;
mod simulate_command;
mod snapshots;
mod studies;
mod tables;
mod validity;
mod writers;
