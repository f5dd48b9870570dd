//! The C interface, field for field as `include/cutforce.h` specifies it. Rust authors use
//! [`export_law!`](crate::export_law) and never meet these types.
#![allow(missing_docs, reason = "the header documents every item")]

use std::ffi::{c_char, c_void};

use crate::Abilities;

pub const INTERFACE: u32 = 1;
pub const ENTRY_POINT: &str = "cutforce_plugin";

pub const NUMBER: u32 = 0;
pub const INTEGER: u32 = 1;
pub const CHOICE: u32 = 2;

pub const REQUIRED: u32 = 1;
pub const OPTIONAL: u32 = 2;
pub const MIN_OPEN: u32 = 4;
pub const MAX_OPEN: u32 = 8;

#[repr(C)]
pub struct Param {
    pub name: *const c_char,
    pub unit: *const c_char,
    pub meaning: *const c_char,
    pub min: f64,
    pub max: f64,
    pub default_value: f64,
    pub kind: u32,
    pub flags: u32,
    pub words: *const c_char,
    pub aliases: *const c_char,
}

#[repr(C)]
pub struct Zone {
    pub size: usize,
    pub values: *const f64,
    pub count: usize,
    pub width: *const f64,
    pub rake: *const f64,
    pub inclination: *const f64,
    pub edge_angle: *const f64,
    pub speed: *const f64,
    pub radius: *const f64,
    pub fibre_angle: *const f64,
}

#[repr(C)]
pub struct Batch {
    pub size: usize,
    pub count: usize,
    pub element: *const u32,
    pub thickness: *const f64,
    pub cutting: *mut f64,
    pub feed: *mut f64,
    pub lateral: *mut f64,
}

#[repr(C)]
pub struct Host {
    pub size: usize,
    pub context: *mut c_void,
    pub fail: unsafe extern "C" fn(*mut c_void, *const c_char),
    pub flag: unsafe extern "C" fn(*mut c_void, *const c_char, i32, *const u32, usize),
    pub detail: unsafe extern "C" fn(*mut c_void, *const c_char, *const f64, usize),
    pub doubt: Doubt,
}

pub type Doubt = unsafe extern "C" fn(*mut c_void, *const c_char, *const c_char, *const u32, usize);

#[repr(C)]
pub struct Detail {
    pub name: *const c_char,
    pub values: *const f64,
}

pub type OnBatch =
    unsafe extern "C" fn(*const Zone, *const c_void, *const Batch, *const Host) -> i32;
pub type Bind = unsafe extern "C" fn(*const Zone, *mut *mut c_void, *const Host) -> i32;
pub type Release = unsafe extern "C" fn(*mut c_void);
pub type Declare = unsafe extern "C" fn(*const f64) -> u32;
pub type BatchSize = unsafe extern "C" fn(*const c_void) -> usize;
pub type Review = unsafe extern "C" fn(
    *const c_void,
    *const Detail,
    usize,
    *const f64,
    usize,
    *const Host,
) -> i32;
pub type EntryPoint = unsafe extern "C" fn(u32) -> *const Law;

#[repr(C)]
pub struct Law {
    pub interface_version: u32,
    pub size: u32,
    pub name: *const c_char,
    pub summary: *const c_char,
    pub source: *const c_char,
    pub params: *const Param,
    pub param_count: usize,
    pub param_size: usize,
    pub forces: Option<OnBatch>,
    pub bind: Option<Bind>,
    pub release: Option<Release>,
    pub details: Option<OnBatch>,
    /// In the order of [`VALIDITY`].
    pub validity: [[f64; 2]; 4],
    pub abilities: Option<Declare>,
    pub batch: Option<BatchSize>,
    pub review: Option<Review>,
}

/// From what [`Law::abilities`] returns.
pub fn abilities(bits: u32) -> Abilities {
    Abilities(bits)
}

pub const VALIDITY: [&str; 4] = ["chip_thickness", "rake", "speed", "diameter"];
