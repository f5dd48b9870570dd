//! The `cutforce` command.

fn main() -> std::process::ExitCode {
    cutforce::command_line(cutforce::Registry::default())
}
