//! Does a call's work on other threads, so that the caller can let go of the interpreter and listen for Ctrl-C.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use cutforce::embed::{Context, text_of};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

pyo3::import_exception!(cutforce, Error);
pyo3::import_exception!(cutforce, InputError);

pub fn exception(error: cutforce::Error) -> PyErr {
    if error.is_bad_input() {
        InputError::new_err(text_of(&error))
    } else {
        Error::new_err(text_of(&error))
    }
}

/// Threads that serve one call at a time, so that a long call holds up no other.
struct Crew {
    pool: ThreadPool,
    /// A forked process has none of its parent's threads.
    process: u32,
}

static IDLE: Mutex<Vec<Crew>> = Mutex::new(Vec::new());

impl Crew {
    fn take() -> PyResult<Self> {
        let (mut idle, process) =
            (IDLE.lock().unwrap_or_else(PoisonError::into_inner), std::process::id());
        idle.extract_if(.., |crew| crew.process != process).for_each(std::mem::forget);
        idle.pop().map_or_else(
            || {
                let pool = ThreadPoolBuilder::new().stack_size(16 << 20).build();
                Ok(Self {
                    pool: pool.map_err(|cause| PyRuntimeError::new_err(cause.to_string()))?,
                    process,
                })
            },
            Ok,
        )
    }
}

/// The first exception of a call, from a user's law or from a signal. It stops the call.
#[derive(Clone, Default)]
pub struct Raised(Arc<Mutex<(Option<PyErr>, Context)>>);

impl Raised {
    fn with<T>(&self, change: impl FnOnce(&mut Option<PyErr>, &mut Context) -> T) -> T {
        let (error, context) = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        change(error, context)
    }

    pub fn raise(&self, error: PyErr) {
        self.with(|first, context| {
            first.get_or_insert(error);
            context.stop();
        });
    }

    pub fn work<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce() -> cutforce::Result<T> + Send,
    ) -> PyResult<T> {
        let crew = Crew::take()?;
        let context = Context::default();
        self.with(|_, running| *running = context.clone());
        let result = py.detach(|| {
            crew.pool.in_place_scope(|scope| {
                let (sender, receiver) = channel();
                scope.spawn(move |_| drop(sender.send(context.run(work))));
                loop {
                    match receiver.recv_timeout(Duration::from_millis(50)) {
                        Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())
                            .err()
                            .into_iter()
                            .for_each(|error| self.raise(error)),
                        // Without a result it has panicked, which the scope passes on.
                        result => break result.ok(),
                    }
                }
            })
        });
        let raised = self.with(|error, _| error.take());
        IDLE.lock().unwrap_or_else(PoisonError::into_inner).push(crew);
        match (raised, result) {
            (Some(error), _) => Err(error),
            (None, Some(result)) => result.map_err(exception),
            (None, None) => Err(PyRuntimeError::new_err("the work ended without a result")),
        }
    }
}
