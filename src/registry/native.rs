//! The host's side of the C interface. `cutforce.h` states what a plugin promises.
#![allow(unsafe_code, reason = "this is the host's side of the C interface")]

use std::ffi::{CStr, CString, c_char, c_void};
use std::path::Path;
use std::ptr::null_mut;

use cutforce_api::{
    Abilities, BoundLaw, Chips, Description, Detail, Elements, Flag, ForceLaw, Forces, Kind, Param,
    Plugin, Presence, Problem, Range, ffi,
};

use super::watchdog::Watched;
use crate::io::error::{Error, Result};

const MOST_PARAMS: usize = 1000;

#[derive(Clone, Copy)]
struct Functions {
    forces: ffi::OnBatch,
    bind: Option<ffi::Bind>,
    release: Option<ffi::Release>,
    details: Option<ffi::OnBatch>,
    abilities: Option<ffi::Declare>,
    batch: Option<ffi::BatchSize>,
    review: Option<ffi::Review>,
    watched: Watched,
}

/// Resolves every symbol at once. One that is found missing at its first call would end the process.
///
/// # Safety
/// The library's start-up code must be sound.
unsafe fn open(path: &Path) -> Result<libloading::Library, libloading::Error> {
    #[cfg(unix)]
    {
        use libloading::os::unix::{Library, RTLD_LOCAL, RTLD_NOW};
        // SAFETY: the caller vouches for it.
        unsafe { Library::open(Some(path), RTLD_NOW | RTLD_LOCAL) }.map(Into::into)
    }
    #[cfg(not(unix))]
    // SAFETY: the caller vouches for it.
    unsafe {
        libloading::Library::new(path)
    }
}

pub fn load(file: &Path) -> Result<Plugin> {
    // A bare name would be looked for in the system's folders.
    let path = file.canonicalize().map_err(|cause| Error::reading(file, &cause))?;
    let watched = Watched::new(file.display().to_string());
    // SAFETY: loading runs the library's own start-up code, which the user has chosen to trust.
    let library = watched.call(|| unsafe { open(&path) }).map_err(|cause| {
        let detail =
            std::error::Error::source(&cause).map_or(cause.to_string(), ToString::to_string);
        Error::input(format!("it is not a shared library that this machine can load: {detail}"))
            .cure("build it for this machine with all that it calls, or move it out of the folder")
    })?;
    // Its functions are used until the process ends.
    let library = Box::leak(Box::new(library));
    // SAFETY: the header fixes the type of this symbol.
    let entry = unsafe { library.get::<ffi::EntryPoint>(ffi::ENTRY_POINT) }.map_err(|_| {
        Error::input(format!("the symbol `{}` is missing", ffi::ENTRY_POINT)).cure(
            "in Rust, call `cutforce_api::export_law!`; in C, define it as `cutforce.h` declares \
             it",
        )
    })?;
    // SAFETY: the entry point takes a number, and returns null or a description that lasts.
    let law = watched.call(|| unsafe { entry(ffi::INTERFACE) });
    if law.is_null() {
        return Err(Error::input("its entry point gives no law")
            .cure("it may have panicked, or need a later release of Cutforce"));
    }
    // SAFETY: in every version of the interface, a description starts with these two numbers.
    let [version, size] = unsafe { law.cast::<[u32; 2]>().read() };
    if version != ffi::INTERFACE {
        return Err(Error::input(format!(
            "it has interface version {version}, but this release has version {}",
            ffi::INTERFACE
        ))
        .cure("build it again with the header or crate that `cutforce plugin new` writes"));
    }
    let incomplete = || {
        Error::input("its description is incomplete")
            .cure("set `size`, `param_size`, `params` and `forces` as `cutforce.h` says")
    };
    if (size as usize) < std::mem::offset_of!(ffi::Law, validity) {
        return Err(incomplete());
    }
    let mut ours = std::mem::MaybeUninit::<ffi::Law>::zeroed();
    // SAFETY: the description has `size` bytes, and zero is valid for every field that it lacks.
    let law = unsafe {
        let known = size_of::<ffi::Law>().min(size as usize);
        std::ptr::copy_nonoverlapping(law.cast::<u8>(), ours.as_mut_ptr().cast(), known);
        ours.assume_init()
    };
    let has_params = !law.params.is_null()
        && law.param_size >= size_of::<ffi::Param>()
        && law.param_count <= MOST_PARAMS;
    let forces =
        law.forces.filter(|_| has_params || law.param_count == 0).ok_or_else(incomplete)?;
    // SAFETY: there are `param_count` parameters, `param_size` apart, and all text ends in a zero.
    let mut description = unsafe {
        let params = (0..law.param_count)
            .map(|index| param(&law.params.byte_add(index * law.param_size).read_unaligned()));
        Description::new(
            &text(law.name),
            &text(law.summary),
            &text(law.source),
            params.collect::<Result<_>>()?,
        )
    };
    for (quantity, range) in ffi::VALIDITY.into_iter().zip(law.validity) {
        description.validity.extend((range != [0.0; 2]).then(|| (quantity.into(), range)));
    }
    let ffi::Law { bind, release, details, abilities, batch, review, .. } = law;
    let functions = Functions { forces, bind, release, details, abilities, batch, review, watched };
    let params = description.params.clone();
    Ok(Plugin::law(description, move |values| {
        let encode =
            |param: &Param| values.value(&param.name).map_or(f64::NAN, |value| param.encode(value));
        Ok(Native { functions, values: params.iter().map(encode).collect() })
    }))
}

/// # Safety
/// `text` must be null or end in a zero.
unsafe fn text(text: *const c_char) -> String {
    if text.is_null() {
        return String::new();
    }
    // SAFETY: the caller vouches for it.
    unsafe { CStr::from_ptr(text) }.to_string_lossy().into_owned()
}

/// # Safety
/// `start` must be null or point to `count` values.
unsafe fn list<T: Clone>(start: *const T, count: usize) -> Vec<T> {
    if start.is_null() {
        return Vec::new();
    }
    // SAFETY: the caller vouches for it.
    unsafe { std::slice::from_raw_parts(start, count) }.to_vec()
}

/// # Safety
/// Each text of `raw` must be null or end in a zero.
unsafe fn param(raw: &ffi::Param) -> Result<Param> {
    // SAFETY: the caller vouches for them.
    let [name, unit, meaning, words, aliases] =
        [raw.name, raw.unit, raw.meaning, raw.words, raw.aliases]
            .map(|field| unsafe { text(field) });
    let has = |flag: u32| raw.flags & flag != 0;
    let mut param = match raw.kind {
        ffi::NUMBER => Param::number(&name, &unit, &meaning),
        ffi::INTEGER => Param::integer(&name, &meaning),
        ffi::CHOICE if !words.trim().is_empty() => {
            Param::choice(&name, &words.split_whitespace().collect::<Vec<_>>(), &meaning)
        }
        _ => {
            return Err(Error::input(format!("its parameter `{name}` is of an unknown kind"))
                .cure("use numbers, whole numbers and choices"));
        }
    };
    if !matches!(param.kind, Kind::Choice(_)) {
        param.range = Range {
            min: raw.min,
            max: raw.max,
            min_open: has(ffi::MIN_OPEN),
            max_open: has(ffi::MAX_OPEN),
        };
    }
    param.aliases = aliases.split_whitespace().map(String::from).collect();
    param.presence = match param.decode(raw.default_value) {
        _ if has(ffi::OPTIONAL) => Presence::Optional,
        Some(value) if !has(ffi::REQUIRED) => Presence::Default(value),
        _ => Presence::Required,
    };
    Ok(param)
}

/// What a plugin says during one call.
#[derive(Default)]
struct Said {
    failure: Option<String>,
    flags: Vec<Flag>,
    details: Vec<Detail>,
}

impl Functions {
    #[inline]
    fn listen(&self, call: impl FnOnce(&ffi::Host) -> i32) -> Result<Said, Problem> {
        let mut said = Said::default();
        let host = ffi::Host {
            size: size_of::<ffi::Host>(),
            context: (&raw mut said).cast(),
            fail,
            flag,
            detail,
            doubt,
        };
        match self.watched.call(|| call(&host)) {
            0 => Ok(said),
            code => Err(Problem::new(
                said.failure
                    .unwrap_or_else(|| format!("it failed with code {code}, and gave no message")),
            )),
        }
    }
}

unsafe extern "C" fn fail(context: *mut c_void, message: *const c_char) {
    // SAFETY: the plugin hands back the context of the running call, with text that ends in a zero.
    unsafe { (*context.cast::<Said>()).failure = Some(text(message)) };
}

unsafe extern "C" fn flag(
    context: *mut c_void,
    message: *const c_char,
    fatal: i32,
    elements: *const u32,
    count: usize,
) {
    // SAFETY: as in `fail`; the list has `count` entries.
    let (said, problem, elements) = unsafe {
        (&mut *context.cast::<Said>(), Problem::new(text(message)), places(elements, count))
    };
    said.flags.push(if fatal == 0 {
        Flag::warning(elements, problem)
    } else {
        Flag::refusal(elements, problem)
    });
}

unsafe extern "C" fn doubt(
    context: *mut c_void,
    message: *const c_char,
    cure: *const c_char,
    elements: *const u32,
    count: usize,
) {
    // SAFETY: as in `flag`.
    let (said, mut problem, cure, elements) = unsafe {
        (
            &mut *context.cast::<Said>(),
            Problem::new(text(message)),
            text(cure),
            places(elements, count),
        )
    };
    problem.cure = Some(cure).filter(|cure| !cure.is_empty());
    said.flags.push(Flag::strained(elements, problem));
}

/// The places of some elements, in rising order.
///
/// # Safety
/// As for [`list`].
unsafe fn places(elements: *const u32, count: usize) -> Vec<usize> {
    // SAFETY: the caller vouches for it.
    let mut elements = unsafe { list(elements, count) };
    elements.sort_unstable();
    elements.into_iter().map(|element| element as usize).collect()
}

unsafe extern "C" fn detail(
    context: *mut c_void,
    name: *const c_char,
    values: *const f64,
    count: usize,
) {
    // SAFETY: as in `fail`; the column has `count` entries.
    unsafe {
        (*context.cast::<Said>())
            .details
            .push(Detail { name: text(name), values: list(values, count) })
    };
}

struct Native {
    functions: Functions,
    values: Vec<f64>,
}

struct Bound {
    functions: Functions,
    values: Vec<f64>,
    elements: Elements,
    state: *mut c_void,
    flags: Vec<Flag>,
}

// SAFETY: the header lets any thread use and release what `bind` left, and several use it at once.
unsafe impl Send for Bound {}
// SAFETY: as above.
unsafe impl Sync for Bound {}

fn zone(values: &[f64], elements: &Elements) -> ffi::Zone {
    ffi::Zone {
        size: size_of::<ffi::Zone>(),
        values: values.as_ptr(),
        count: elements.len(),
        width: elements.width.as_ptr(),
        rake: elements.rake.as_ptr(),
        inclination: elements.inclination.as_ptr(),
        edge_angle: elements.edge_angle.as_ptr(),
        speed: elements.speed.as_ptr(),
        radius: elements.radius.as_ptr(),
        fibre_angle: elements.fibre_angle.as_ptr(),
    }
}

impl ForceLaw for Native {
    fn bind(&self, elements: &Elements) -> Result<Box<dyn BoundLaw>, Problem> {
        let (functions, mut state, mut flags) = (self.functions, null_mut(), Vec::new());
        if let Some(bind) = functions.bind {
            // SAFETY: all that is passed outlives the call, and the engine's columns have one length.
            flags = functions
                .listen(|host| unsafe {
                    bind(&zone(&self.values, elements), &raw mut state, host)
                })?
                .flags;
        }
        Ok(Box::new(Bound {
            functions,
            values: self.values.clone(),
            elements: elements.clone(),
            state,
            flags,
        }))
    }

    fn abilities(&self) -> Abilities {
        let Functions { abilities, details, watched, .. } = self.functions;
        match abilities {
            Some(declare) => {
                // SAFETY: there is one value for each parameter.
                ffi::abilities(watched.call(|| unsafe { declare(self.values.as_ptr()) }))
            }
            None if details.is_some() => Abilities::UNDECLARED,
            None => Abilities::READS_RAKE | Abilities::READS_SPEED | Abilities::READS_FIBRE_ANGLE,
        }
    }
}

impl Bound {
    /// `out` holds null, or buffers as long as `chips`.
    fn call(
        &self,
        function: ffi::OnBatch,
        chips: Chips<'_>,
        [cutting, feed, lateral]: [*mut f64; 3],
    ) -> Result<Said, Problem> {
        let (count, last) =
            (chips.element.len(), chips.element.iter().fold(0, |last, &element| last.max(element)));
        assert!(
            chips.thickness.len() == count && (last as usize) < self.elements.len(),
            "a process gave a chip outside its zone"
        );
        let batch = ffi::Batch {
            size: size_of::<ffi::Batch>(),
            count,
            element: chips.element.as_ptr(),
            thickness: chips.thickness.as_ptr(),
            cutting,
            feed,
            lateral,
        };
        // SAFETY: all that is passed outlives the call, and its lengths and places were checked.
        self.functions.listen(|host| unsafe {
            function(&zone(&self.values, &self.elements), self.state, &raw const batch, host)
        })
    }
}

impl BoundLaw for Bound {
    fn forces(&self, chips: Chips<'_>, out: Forces<'_>) -> Result<(), Problem> {
        let buffers =
            [out.cutting, out.feed, out.lateral].map(|column| &mut column[..chips.element.len()]);
        // An entry that the plugin does not write must not pass for a force.
        let buffers = buffers.map(|column| {
            column.fill(f64::NAN);
            column.as_mut_ptr()
        });
        self.call(self.functions.forces, chips, buffers).map(drop)
    }

    fn flags(&self) -> &[Flag] {
        &self.flags
    }

    fn batch(&self) -> usize {
        const USUAL: usize = 512;
        // SAFETY: the state is what `bind` left.
        let ask =
            |batch: ffi::BatchSize| self.functions.watched.call(|| unsafe { batch(self.state) });
        self.functions.batch.map_or(USUAL, ask)
    }

    fn review(&self, details: &[Detail], shares: &[f64]) -> Vec<Problem> {
        let Some(review) = self.functions.review else { return Vec::new() };
        let named: Vec<(CString, &[f64])> = details
            .iter()
            .filter(|detail| detail.values.len() == shares.len())
            .filter_map(|detail| Some((CString::new(&*detail.name).ok()?, &detail.values[..])))
            .collect();
        let columns: Vec<ffi::Detail> = named
            .iter()
            .map(|(name, values)| ffi::Detail { name: name.as_ptr(), values: values.as_ptr() })
            .collect();
        // SAFETY: all that is passed outlives the call, and each column is as long as `shares`.
        let said = self.functions.listen(|host| unsafe {
            review(self.state, columns.as_ptr(), columns.len(), shares.as_ptr(), shares.len(), host)
        });
        match said {
            Ok(said) => said.flags.into_iter().map(|flag| flag.problem).collect(),
            Err(problem) => vec![problem],
        }
    }

    fn details(&self, chips: Chips<'_>) -> Result<Vec<Detail>, Problem> {
        self.functions.details.map_or(Ok(Vec::new()), |details| {
            Ok(self.call(details, chips, [null_mut(); 3])?.details)
        })
    }
}

impl Drop for Bound {
    fn drop(&mut self) {
        if let Some(release) = self.functions.release.filter(|_| self.functions.bind.is_some()) {
            // SAFETY: `bind` succeeded, and no other call can run while this is dropped.
            self.functions.watched.call(|| unsafe { release(self.state) });
        }
    }
}
