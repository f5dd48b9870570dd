//! How much a script may do before it is taken for an endless loop.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use cpu_time::{ProcessTime, ThreadTime};

use crate::io::context;
use crate::io::error::{Error, Result};

pub const OVER_LIMIT: &str = "check that loops end, use `sweep` and columns for bulk work, or raise \
                          the limits with `--script-limits FACTOR`";
const OPERATIONS: u64 = 20_000_000;
/// Of the processor, for the script's own code without its simulations. One operation on a long
/// array is slow. All times here are the processor's, so that a busy machine changes nothing.
const OWN_TIME: Duration = Duration::from_secs(20);
/// What a call of the engine or a written file counts as, in operations.
pub const CALL_COST: u64 = 500;
/// A call also counts one operation for every so many microseconds of its first second.
const MICROSECONDS_PER_OPERATION: u64 = 6;

pub struct Budget {
    /// It multiplies every limit.
    pub factor: usize,
    /// The work of columns and calls, in operations.
    charged: AtomicU64,
    /// The nanoseconds that the script's thread has spent on simulations and on output.
    excused: AtomicU64,
}

impl Budget {
    pub fn new(factor: usize) -> Self {
        Self { factor, charged: AtomicU64::new(0), excused: AtomicU64::new(0) }
    }

    /// The thread's time since `start` does not count as the script's own.
    pub fn excuse(&self, start: ThreadTime) {
        self.excused.fetch_add(start.elapsed().as_nanos() as u64, Relaxed);
    }

    pub fn charge(&self, operations: u64) {
        self.charged.fetch_add(operations, Relaxed);
    }

    /// This also bounds the memory that all columns together can take.
    pub fn charge_column(&self, length: usize) {
        self.charge(length as u64 / 4);
    }

    /// Charges for entries that are about to be made, and refuses them beforehand if they are too many.
    pub fn afford(&self, entries: usize) -> Result<()> {
        self.charge_column(entries);
        self.check(1)
    }

    pub fn check(&self, operations: u64) -> Result<()> {
        context::check_stop()?;
        let limit = OPERATIONS * self.factor as u64;
        let over = |what: String| {
            Err(Error::input(format!(
                "the script is over its limit of {what}, and may hold an endless loop"
            ))
            .cure(OVER_LIMIT))
        };
        if operations + self.charged.load(Relaxed) > limit {
            return over(format!("{} million operations", limit / 1_000_000));
        }
        let time = OWN_TIME * self.factor as u32;
        if operations.is_multiple_of(128)
            && ThreadTime::now().as_duration()
                > time + Duration::from_nanos(self.excused.load(Relaxed))
        {
            return over(format!("{} s for its own code", time.as_secs()));
        }
        Ok(())
    }

    /// Does the engine's work for the script. One long call, such as a great sweep, counts little.
    pub fn work<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let (start, wall_start, own_start) =
            (ProcessTime::now(), Instant::now(), ThreadTime::now());
        let result = work();
        // The clock's time grows on a busy machine, and the processor's with the number of threads.
        let time = start.elapsed().min(wall_start.elapsed());
        self.charge(
            CALL_COST
                + time.min(Duration::from_secs(1)).as_micros() as u64 / MICROSECONDS_PER_OPERATION,
        );
        self.excuse(own_start);
        result
    }
}
