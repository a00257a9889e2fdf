//! The C interface of `multiexp-grid`'s builder. `ffi` has its functions, and all `unsafe`.
//!
//! cbindgen makes `include/multiexp_grid.h` from the comments in `ffi`, `options` and `status`, so
//! they speak to a C programmer. After a change to them, run `cbindgen -o include/multiexp_grid.h`.

#[allow(unsafe_code)]
mod ffi;
mod grid;
mod options;
mod request;
mod status;
mod threads;
