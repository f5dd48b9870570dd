//! Offers a Rust law through the C interface.
#![allow(unsafe_code, reason = "this is the plugin's side of the C interface")]

use std::any::Any;
use std::ffi::{CStr, CString, c_char, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::slice::{from_raw_parts, from_raw_parts_mut};
use std::sync::OnceLock;

use crate::{
    Abilities, BoundLaw, Chips, Detail, Elements, ForceLaw, Forces, Kind, Param, Plugin, Presence,
    Problem, Value, Values, ffi,
};

/// Makes a `cdylib` a Cutforce plugin. It takes a function that returns a [`Plugin::law`], whose
/// parameters are numbers, whole numbers and choices.
///
/// ```
/// # use cutforce_api::*;
/// # struct MyLaw;
/// # impl ForceLaw for MyLaw {
/// #     fn bind(&self, _: &Elements) -> Result<Box<dyn BoundLaw>, Problem> { Err(Problem::new("")) }
/// # }
/// fn plugin() -> Plugin {
///     Plugin::law(Description::new("my_law", "A summary", "What to cite", vec![]), |_| Ok(MyLaw))
/// }
///
/// cutforce_api::export_law!(plugin);
/// ```
#[macro_export]
macro_rules! export_law {
    ($plugin:path) => {
        /// The entry point that Cutforce looks for.
        #[unsafe(no_mangle)]
        pub extern "C" fn cutforce_plugin(_host_interface: u32) -> *const $crate::ffi::Law {
            $crate::export::describe($plugin)
        }
    };
}

/// A library has one entry point, and so one law. The number is the address of its description.
static EXPORTED: OnceLock<(Plugin, usize)> = OnceLock::new();

/// The description for the host, or null if making the plugin panics.
pub fn describe(plugin: fn() -> Plugin) -> *const ffi::Law {
    let describe = || {
        let plugin = plugin();
        let about = plugin.description();
        let params: &[ffi::Param] =
            about.params.iter().map(describe_param).collect::<Vec<_>>().leak();
        let law = Box::new(ffi::Law {
            interface_version: ffi::INTERFACE,
            size: size_of::<ffi::Law>() as u32,
            name: lasting(&about.name),
            summary: lasting(&about.summary),
            source: lasting(&about.source),
            params: params.as_ptr(),
            param_count: params.len(),
            param_size: size_of::<ffi::Param>(),
            forces: Some(forces),
            bind: Some(bind),
            release: Some(release),
            details: Some(details),
            abilities: Some(abilities),
            batch: Some(batch),
            review: Some(review),
            validity: ffi::VALIDITY.map(|key| {
                about
                    .validity
                    .iter()
                    .find(|(quantity, _)| quantity == key)
                    .map_or([0.0; 2], |(_, range)| *range)
            }),
        });
        (plugin, Box::into_raw(law).expose_provenance())
    };
    std::ptr::with_exposed_provenance(
        catch_unwind(|| EXPORTED.get_or_init(describe).1).unwrap_or(0),
    )
}

fn c_text(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).unwrap_or_default()
}

fn lasting(text: &str) -> *const c_char {
    c_text(text).into_raw()
}

fn describe_param(param: &Param) -> ffi::Param {
    let (kind, words) = match &param.kind {
        Kind::Number => (ffi::NUMBER, Vec::new()),
        Kind::Integer => (ffi::INTEGER, Vec::new()),
        Kind::Choice(words) => (ffi::CHOICE, words.iter().map(|forms| forms.join("|")).collect()),
        _ => (u32::MAX, Vec::new()),
    };
    let (presence, default_value) = match &param.presence {
        Presence::Required => (ffi::REQUIRED, 0.0),
        Presence::Optional => (ffi::OPTIONAL, 0.0),
        Presence::Default(value) => (0, param.encode(value)),
    };
    let open = |is_open, flag| if is_open { flag } else { 0 };
    ffi::Param {
        name: lasting(&param.name),
        unit: lasting(&param.unit),
        meaning: lasting(&param.meaning),
        min: param.range.min,
        max: param.range.max,
        default_value,
        kind,
        flags: presence
            | open(param.range.min_open, ffi::MIN_OPEN)
            | open(param.range.max_open, ffi::MAX_OPEN),
        words: lasting(&words.join(" ")),
        aliases: lasting(&param.aliases.join(" ")),
    }
}

impl Param {
    /// A value as the C interface carries it.
    #[doc(hidden)]
    pub fn encode(&self, value: &Value) -> f64 {
        match (value, &self.kind) {
            (Value::Number(x), _) => *x,
            (Value::Text(word), Kind::Choice(words)) => words
                .iter()
                .position(|forms| forms.contains(word))
                .map_or(f64::NAN, |place| place as f64),
            _ => f64::NAN,
        }
    }

    /// The value that a number of the C interface stands for.
    #[doc(hidden)]
    pub fn decode(&self, x: f64) -> Option<Value> {
        match &self.kind {
            _ if x.is_nan() => None,
            Kind::Choice(words) => Some(Value::Text(words.get(x as usize)?.first()?.clone())),
            _ => Some(Value::Number(x)),
        }
    }
}

/// The text of a panic, after the word `panicked`.
pub fn panic_message(payload: &(dyn Any + Send)) -> String {
    let owned = payload.downcast_ref::<String>().map(String::as_str);
    format!(
        "panicked: {}",
        owned.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message")
    )
}

/// Valid during one call. It stays a pointer, since an older host's struct is shorter than ours.
#[derive(Clone, Copy)]
struct Host(*const ffi::Host);

impl Host {
    /// With `by_share`, the problem is a doubt. An older host takes that as a plain warning.
    fn flag(self, problem: &Problem, elements: &[usize], fatal: bool, by_share: bool) {
        let elements: Vec<u32> = elements.iter().map(|&element| element as u32).collect();
        let (list, count, host) = (elements.as_ptr(), elements.len(), self.0);
        // SAFETY: `size` says which fields there are. Each function takes the host's own context,
        // with texts and a list that outlive the call.
        unsafe {
            if by_share && (*host).size > std::mem::offset_of!(ffi::Host, doubt) {
                let cure = c_text(problem.cure.as_deref().unwrap_or_default());
                let message = c_text(&problem.message);
                ((*host).doubt)((*host).context, message.as_ptr(), cure.as_ptr(), list, count);
            } else {
                let message = c_text(&problem.to_string());
                ((*host).flag)((*host).context, message.as_ptr(), fatal.into(), list, count);
            }
        }
    }

    fn detail(self, Detail { name, values }: &Detail) {
        // SAFETY: as in `flag`; the column has the length that is passed.
        unsafe {
            ((*self.0).detail)(
                (*self.0).context,
                c_text(name).as_ptr(),
                values.as_ptr(),
                values.len(),
            );
        }
    }
}

/// The exported law with these values.
///
/// # Safety
/// `numbers` must have one value for each parameter.
unsafe fn build(numbers: *const f64) -> Result<Box<dyn ForceLaw>, Problem> {
    let Some((Plugin::Law(about, build), _)) = EXPORTED.get() else {
        return Err(Problem::new("only a force law can be exported"));
    };
    // SAFETY: the caller vouches for it.
    let numbers = unsafe { from_raw_parts(numbers, about.params.len()) };
    let values = about.params.iter().zip(numbers);
    let values = values.filter_map(|(param, &x)| Some((param.name.clone(), param.decode(x)?)));
    build(&Values(values.collect()))
}

unsafe extern "C" fn abilities(values: *const f64) -> u32 {
    // SAFETY: the host passes one value for each parameter.
    let declared = catch_unwind(|| unsafe { build(values) }.map(|law| law.abilities()));
    // If the law cannot be built, `bind` says why.
    declared.ok().and_then(Result::ok).unwrap_or(Abilities::UNDECLARED).0
}

unsafe extern "C" fn batch(bound: *const c_void) -> usize {
    // SAFETY: the host passes what `bind` left.
    let law = unsafe { &*bound.cast::<Box<dyn BoundLaw>>() };
    catch_unwind(AssertUnwindSafe(|| law.batch())).unwrap_or(1)
}

unsafe extern "C" fn review(
    bound: *const c_void,
    details: *const ffi::Detail,
    columns: usize,
    shares: *const f64,
    count: usize,
    host: *const ffi::Host,
) -> i32 {
    // SAFETY: the host passes what `bind` left, and lists of the lengths that it states.
    let (law, details, shares) = unsafe {
        let details = from_raw_parts(details, columns).iter().map(|detail| Detail {
            name: CStr::from_ptr(detail.name).to_string_lossy().into(),
            values: from_raw_parts(detail.values, count).to_vec(),
        });
        (
            &*bound.cast::<Box<dyn BoundLaw>>(),
            Vec::from_iter(details),
            from_raw_parts(shares, count),
        )
    };
    guarded(Host(host), || {
        for problem in law.review(&details, shares) {
            Host(host).flag(&problem, &[], false, true);
        }
        Ok(())
    })
}

/// Runs `work`, and hands a problem or a panic to the host as a message.
fn guarded(host: Host, work: impl FnOnce() -> Result<(), Problem>) -> i32 {
    let message = match catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(())) => return 0,
        Ok(Err(problem)) => problem.to_string(),
        Err(payload) => panic_message(&*payload),
    };
    // SAFETY: the host's function takes its own context, and text that outlives the call.
    unsafe { ((*host.0).fail)((*host.0).context, c_text(&message).as_ptr()) };
    1
}

/// A copy of `zone`, with zeros in the fields that an older host lacks.
unsafe fn grown(zone: *const ffi::Zone) -> ffi::Zone {
    let mut whole = std::mem::MaybeUninit::<ffi::Zone>::zeroed();
    // SAFETY: the struct starts with its size, and zero is a valid value of every field.
    unsafe {
        let size = zone.cast::<usize>().read().min(size_of::<ffi::Zone>());
        whole.as_mut_ptr().cast::<u8>().copy_from_nonoverlapping(zone.cast(), size);
        whole.assume_init()
    }
}

unsafe extern "C" fn bind(
    zone: *const ffi::Zone,
    bound: *mut *mut c_void,
    host: *const ffi::Host,
) -> i32 {
    // SAFETY: the host passes valid structs for the length of the call.
    let (zone, host) = unsafe { (grown(zone), Host(host)) };
    guarded(host, || {
        // SAFETY: there is one value for each parameter, and each column has `count` entries.
        let (law, [width, rake, inclination, edge_angle, speed, radius]) = unsafe {
            let columns =
                [zone.width, zone.rake, zone.inclination, zone.edge_angle, zone.speed, zone.radius];
            (build(zone.values)?, columns.map(|column| from_raw_parts(column, zone.count).to_vec()))
        };
        let fibre_angle = match zone.fibre_angle {
            column if column.is_null() => vec![f64::NAN; zone.count],
            // SAFETY: as above.
            column => unsafe { from_raw_parts(column, zone.count).to_vec() },
        };
        let law = law.bind(&Elements {
            width,
            rake,
            inclination,
            edge_angle,
            speed,
            radius,
            fibre_angle,
        })?;
        for flag in law.flags() {
            host.flag(&flag.problem, &flag.elements, flag.fatal, flag.by_share);
        }
        // SAFETY: the host gives a place for one pointer.
        unsafe { *bound = Box::into_raw(Box::new(law)).cast() };
        Ok(())
    })
}

/// # Safety
/// `bound` must come from [`bind`], and the batch's columns must have `count` entries.
unsafe fn open<'a>(bound: *const c_void, batch: &ffi::Batch) -> (&'a dyn BoundLaw, Chips<'a>) {
    // SAFETY: the caller vouches for both.
    unsafe {
        let chips = Chips {
            element: from_raw_parts(batch.element, batch.count),
            thickness: from_raw_parts(batch.thickness, batch.count),
        };
        (&**bound.cast::<Box<dyn BoundLaw>>(), chips)
    }
}

unsafe extern "C" fn forces(
    _: *const ffi::Zone,
    bound: *const c_void,
    batch: *const ffi::Batch,
    host: *const ffi::Host,
) -> i32 {
    // SAFETY: the host passes what `bind` left, and three separate buffers of `count` entries.
    let (host, (law, chips), [cutting, feed, lateral]) = unsafe {
        let batch = &*batch;
        (
            Host(host),
            open(bound, batch),
            [batch.cutting, batch.feed, batch.lateral]
                .map(|column| from_raw_parts_mut(column, batch.count)),
        )
    };
    guarded(host, || law.forces(chips, Forces { cutting, feed, lateral }))
}

unsafe extern "C" fn details(
    _: *const ffi::Zone,
    bound: *const c_void,
    batch: *const ffi::Batch,
    host: *const ffi::Host,
) -> i32 {
    // SAFETY: the host passes what `bind` left, and valid structs.
    let (host, (law, chips)) = unsafe { (Host(host), open(bound, &*batch)) };
    guarded(host, || {
        law.details(chips)?.iter().for_each(|detail| host.detail(detail));
        Ok(())
    })
}

unsafe extern "C" fn release(bound: *mut c_void) {
    // SAFETY: the host passes what `bind` left, once.
    let law = unsafe { Box::from_raw(bound.cast::<Box<dyn BoundLaw>>()) };
    // A panic must not cross into the host, and there is no way left to report it.
    let _ = catch_unwind(AssertUnwindSafe(|| drop(law)));
}
