//! Notices a native law that does not return. Nothing can stop one but the end of the process.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use crate::io::error::Error;

const PATIENCE_SECONDS: u32 = 10;

/// What one thread is doing.
#[derive(Default)]
struct Activity {
    /// Rises when a call starts and when it ends, so it is odd during one.
    count: AtomicU64,
    /// The place of the plugin in [`Watch::plugins`].
    plugin: AtomicUsize,
}

struct Watch {
    plugins: Vec<String>,
    /// Each thread's activity, its count a second ago, and for how many seconds that has stood.
    threads: Vec<(Arc<Activity>, u64, u32)>,
}

static WATCH: Mutex<Watch> = Mutex::new(Watch { plugins: Vec::new(), threads: Vec::new() });
static ALARM: OnceLock<fn(Error) -> !> = OnceLock::new();

fn watch() -> std::sync::MutexGuard<'static, Watch> {
    WATCH.lock().unwrap_or_else(PoisonError::into_inner)
}

thread_local! {
    static ACTIVITY: Arc<Activity> = {
        let activity = Arc::<Activity>::default();
        watch().threads.push((activity.clone(), 0, 0));
        activity
    };
}

/// Says what to do about an endless call. Without it, none is noticed.
pub fn on_endless_call(alarm: fn(Error) -> !) {
    ALARM.get_or_init(|| alarm);
}

/// One plugin's calls.
#[derive(Clone, Copy)]
pub struct Watched(usize);

impl Watched {
    pub fn new(file: String) -> Self {
        let mut watch = watch();
        if let Some(&alarm) = ALARM.get().filter(|_| watch.plugins.is_empty()) {
            // If the thread cannot start, calls go unwatched.
            let _ = std::thread::Builder::new().spawn(move || alarm(wait_for_trouble()));
        }
        watch.plugins.push(file);
        Self(watch.plugins.len() - 1)
    }

    #[inline]
    pub fn call<T>(self, call: impl FnOnce() -> T) -> T {
        ACTIVITY.with(|activity| {
            let count = activity.count.load(Relaxed);
            activity.plugin.store(self.0, Relaxed);
            activity.count.store(count + 1, Relaxed);
            let result = call();
            activity.count.store(count + 2, Relaxed);
            result
        })
    }
}

fn wait_for_trouble() -> Error {
    loop {
        std::thread::sleep(Duration::from_secs(1));
        let Watch { plugins, threads } = &mut *watch();
        for (activity, before, seconds) in threads {
            let count = activity.count.load(Relaxed);
            *seconds = if count % 2 == 1 && count == *before { *seconds + 1 } else { 0 };
            *before = count;
            if *seconds >= PATIENCE_SECONDS {
                let file = &plugins[activity.plugin.load(Relaxed)];
                return Error::failed(format!(
                    "the plugin {file} has not returned for {PATIENCE_SECONDS} s"
                ))
                .cure("look for an endless loop in it");
            }
        }
    }
}
