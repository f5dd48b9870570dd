//! Standard output and standard error, which may be closed or full.

use std::fmt::Display;
use std::io::{ErrorKind, IsTerminal, Write, stderr, stdout};

use crate::io::error::{Error, Result};
use crate::report::text::printable;

/// Writes results. A reader that has left, as `head` does, is no failure.
pub fn print(text: &str) -> Result<()> {
    let mut out = stdout().lock();
    match out.write_all(printable(text).as_bytes()).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Error::failed(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// Writes an error, a warning or a note.
pub fn tell(message: &impl Display) {
    // There is nowhere left to report that this fails.
    let _ = writeln!(stderr(), "{}", printable(&message.to_string()));
}

/// Writes a note that only a person at a terminal needs.
pub fn note(text: &str) {
    if stderr().is_terminal() {
        tell(&text);
    }
}
