//! The functions of the header, and all that reads or writes through the caller's pointers.
//!
//! Each function trusts that a pointer which is not null leads to as many values as the header
//! says, and that they stay as they are during the call. Rayon asks for `'static` references, but
//! none outlives the call: `threads::run` waits for its work, and a `Grid` owns all that it has.

use std::ffi::{CStr, c_char, c_int};
use std::ptr::{self, null};
use std::slice;

use multiexp_grid::Derivatives;

use crate::grid::{self, Grid};
use crate::options::Options;
use crate::request::{self, Request};
use crate::status::{self, Failure};

/// The version of the library that is linked, such as "1.2.3".
#[unsafe(no_mangle)]
pub extern "C" fn multiexp_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Why this thread's last failed call failed, in UTF-8; "" if none has. The text lasts until the
/// thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn multiexp_last_error() -> *const c_char {
    status::message()
}

/// Sets the defaults. Give `sizeof(multiexp_grid_options)` as `size`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn multiexp_grid_options_init(options: *mut Options, size: usize) -> c_int {
    status::of(|| {
        Options::check_size(size)?;
        check("options", options)?;
        let defaults = Options {
            size,
            ..Options::DEFAULT
        };
        // SAFETY: the caller's options have `size` bytes, and ours at least as many.
        unsafe { ptr::copy((&raw const defaults).cast::<u8>(), options.cast(), size) };
        Ok(())
    })
}

/// Computes a grid, which `multiexp_grid_free` frees. On failure `*grid` is null.
///
/// `z` has each atom's atomic number, from 1 to 118, which neither a core potential nor a ghost
/// lowers. `positions` has x, y and z of each atom in turn. Null `options` mean the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn multiexp_grid_new(
    atoms: usize,
    z: *const c_int,
    positions: *const f64,
    options: *const Options,
    grid: *mut *mut Grid,
) -> c_int {
    guarded(|| {
        check("grid", grid)?;
        // SAFETY: `grid` is not null, and the rest is as the header says.
        unsafe {
            grid.write(ptr::null_mut());
            let made = Grid::new(&read(atoms, z, positions, options)?)?;
            grid.write(Box::into_raw(Box::new(made)));
        }
        Ok(())
    })
}

/// Frees a grid and its arrays. Null is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn multiexp_grid_free(grid: Option<Box<Grid>>) {
    drop(grid);
}

/// Null, or a message about nuclei that are impossibly close, as a wrong unit makes them.
#[unsafe(no_mangle)]
pub extern "C" fn multiexp_grid_warning(grid: Option<&Grid>) -> *const c_char {
    let warning = grid.and_then(|grid| grid.warning.as_deref());
    warning.map_or(null(), CStr::as_ptr)
}

/// The number of points.
#[unsafe(no_mangle)]
pub extern "C" fn multiexp_grid_size(grid: Option<&Grid>) -> usize {
    grid.map_or(0, |grid| grid.batched.len())
}

/// x, y and z of each point in turn, in bohr.
#[unsafe(no_mangle)]
pub extern "C" fn multiexp_grid_points(grid: Option<&Grid>) -> *const f64 {
    grid.map_or(null(), |grid| grid.batched.points().as_ptr().cast())
}

/// The weights w: the integral of f is the sum of w f. None is 0.
#[unsafe(no_mangle)]
pub extern "C" fn multiexp_grid_weights(grid: Option<&Grid>) -> *const f64 {
    grid.map_or(null(), |grid| grid.batched.weights().as_ptr())
}

/// The weights before the partition.
#[unsafe(no_mangle)]
pub extern "C" fn multiexp_grid_bare_weights(grid: Option<&Grid>) -> *const f64 {
    grid.map_or(null(), |grid| grid.batched.bare_weights().as_ptr())
}

/// The atom of each point, counted from 0.
#[unsafe(no_mangle)]
pub extern "C" fn multiexp_grid_atoms(grid: Option<&Grid>) -> *const c_int {
    grid.map_or(null(), |grid| grid.batched.atoms().as_ptr().cast())
}

/// The number of batches, which are compact groups of points.
#[unsafe(no_mangle)]
pub extern "C" fn multiexp_grid_batch_count(grid: Option<&Grid>) -> usize {
    grid.map_or(0, |grid| grid.batched.batches().len() - 1)
}

/// One offset more than there are batches: batch k has the points from `batches[k]` to
/// `batches[k + 1] - 1`.
#[unsafe(no_mangle)]
pub extern "C" fn multiexp_grid_batches(grid: Option<&Grid>) -> *const usize {
    grid.map_or(null(), |grid| grid.batched.batches().as_ptr())
}

/// Writes the sum of f dw/dX for x, y and z of each atom in turn, for a step of one bohr.
///
/// `f` has a value for each point, and each point moves with its atom. With the energy density as
/// f, this is the weights' part of the nuclear gradient.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn multiexp_grid_gradient(
    grid: Option<&'static Grid>,
    f: *const f64,
    gradient: *mut f64,
) -> c_int {
    // SAFETY: that function asks the same, and takes a null strain.
    unsafe { multiexp_grid_derivatives(grid, f, gradient, ptr::null_mut()) }
}

/// `multiexp_grid_gradient`, and in the same pass nine values of `strain`, unless that is null.
///
/// `strain[3 * a + b]` is the sum of f dw/de, where e times coordinate b is added to coordinate a
/// of each nucleus and lattice vector. It is not divided by the volume. The atoms' grids are not
/// strained or turned, so it is not quite symmetric.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn multiexp_grid_derivatives(
    grid: Option<&'static Grid>,
    f: *const f64,
    gradient: *mut f64,
    strain: *mut f64,
) -> c_int {
    guarded(|| {
        let grid = grid.ok_or_else(|| is_null("grid"))?;
        // SAFETY: the arrays are as the header says.
        unsafe {
            let f = array("f", f, grid.batched.len())?;
            write(gradient, strain, || grid.derivatives(f))
        }
    })
}

/// `multiexp_grid_derivatives` without the grid, for `size` of its points that you have kept, such
/// as one MPI rank's share. The first four arguments are those that made the grid. `owners` has the
/// atom of each point, counted from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn multiexp_grid_derivatives_at(
    atoms: usize,
    z: *const c_int,
    positions: *const f64,
    options: *const Options,
    size: usize,
    points: *const f64,
    owners: *const c_int,
    bare_weights: *const f64,
    f: *const f64,
    gradient: *mut f64,
    strain: *mut f64,
) -> c_int {
    // SAFETY: the arrays are as the header says. Any `int` is a valid `u32`.
    guarded(|| unsafe {
        let request = read(atoms, z, positions, options)?;
        let points = array("points", points.cast(), size)?;
        let owners = array("owners", owners.cast(), size)?;
        let (bare, f) = (
            array("bare_weights", bare_weights, size)?,
            array("f", f, size)?,
        );
        let compute = || grid::derivatives_at(&request, points, owners, bare, f);
        write(gradient, strain, compute)
    })
}

/// Does `call` under the default settings of floating point, and then restores the host's. A host
/// may trap exceptions, round another way, or flush small numbers to zero.
fn guarded(call: impl FnOnce() -> Result<(), Failure>) -> c_int {
    /// More than the `fenv_t` of any system that is named below.
    type Settings = [u64; 8];
    unsafe extern "C" {
        fn fegetenv(settings: *mut Settings) -> c_int;
        fn fesetenv(settings: *const Settings) -> c_int;
    }
    if !cfg!(all(
        target_os = "linux",
        any(target_arch = "x86_64", target_arch = "aarch64")
    )) {
        return status::of(call);
    }
    let mut saved = Settings::default();
    // SAFETY: `saved` is large enough, and on these systems the address -1 is `FE_DFL_ENV`.
    unsafe {
        fegetenv(&mut saved);
        fesetenv(ptr::without_provenance(usize::MAX));
    }
    let status = status::of(call);
    // SAFETY: `fegetenv` wrote these settings.
    unsafe { fesetenv(&saved) };
    status
}

/// Follows the pointers of `multiexp_grid_new`'s first four arguments.
unsafe fn read(
    atoms: usize,
    z: *const c_int,
    positions: *const f64,
    given: *const Options,
) -> Result<Request<'static>, Failure> {
    let mut options = Options::DEFAULT;
    if !given.is_null() {
        // SAFETY: every version of the options starts with its size, which is checked against
        // ours. The fields that an earlier version lacks keep their defaults.
        unsafe {
            let size = array("options", given.cast::<usize>(), 1)?[0];
            Options::check_size(size)?;
            ptr::copy(given.cast::<u8>(), (&raw mut options).cast(), size);
        }
    }
    request::check_counts(atoms, &options)?;
    // SAFETY: the arrays have the lengths that the header says, and each text ends in a zero.
    unsafe {
        let text = |text: *const c_char| (!text.is_null()).then(|| CStr::from_ptr(text));
        let each = |name, at: *const c_int| (!at.is_null()).then(|| array(name, at, atoms));
        let lattice = array("lattice", options.lattice.cast(), options.lattice_vectors)?;
        Ok(Request {
            z: array("z", z, atoms)?,
            positions: array("positions", positions.cast(), atoms)?,
            levels: each("levels", options.levels).transpose()?,
            ecp: each("ecp", options.ecp).transpose()?,
            partition: text(options.partition),
            unit: text(options.unit),
            lattice: (!lattice.is_empty()).then_some(lattice),
            options,
        })
    }
}

/// Writes nothing unless `compute` succeeds.
unsafe fn write(
    gradient: *mut f64,
    strain: *mut f64,
    compute: impl FnOnce() -> Result<Derivatives, Failure>,
) -> Result<(), Failure> {
    check("gradient", gradient)?;
    if !strain.is_null() {
        check("strain", strain)?;
    }
    let found = compute()?;
    // SAFETY: `gradient` has three values for each atom, and `strain` nine.
    unsafe {
        ptr::copy(found.nuclei.as_ptr(), gradient.cast(), found.nuclei.len());
        if !strain.is_null() {
            strain.cast::<[[f64; 3]; 3]>().write(found.strain);
        }
    }
    Ok(())
}

/// Null is allowed only for no values.
unsafe fn array<T>(name: &str, start: *const T, len: usize) -> Result<&'static [T], Failure> {
    if len == 0 {
        return Ok(&[]);
    }
    check(name, start)?;
    if len > isize::MAX as usize / size_of::<T>() {
        return Err(Failure::input(format!("no memory holds {len} {name}")));
    }
    // SAFETY: the pointer and the length are checked, and the caller vouches for the values.
    Ok(unsafe { slice::from_raw_parts(start, len) })
}

fn check<T>(name: &str, pointer: *const T) -> Result<(), Failure> {
    match (pointer.is_null(), pointer.is_aligned()) {
        (true, _) => Err(is_null(name)),
        (_, false) => Err(Failure::input(format!("`{name}` must be aligned"))),
        _ => Ok(()),
    }
}

fn is_null(name: &str) -> Failure {
    Failure::input(format!("`{name}` must not be null"))
}
