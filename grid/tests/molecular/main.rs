//! All these tests make one program, so they link once. `tests/python/test_molecular.py`
//! compares with PySCF and SciPy.

#[cfg(feature = "alloc")]
mod builder;
#[cfg(feature = "alloc")]
mod cells;
mod grid;
mod molecules;
mod partition;
mod spheres;
