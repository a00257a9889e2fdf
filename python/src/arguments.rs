//! Python's values as Rust's. What does not fit is a `TypeError` or a `ValueError`.

use std::fmt::Display;

use multiexp::internal::pruned::LEVELS;
use multiexp::internal::{LEVEL_RANGE, UNKNOWN_ELEMENT};
use numpy::{PyArray1, PyArrayMethods, PyUntypedArray};
use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBool, PyFloat, PyString, PyType};

/// A Rust error as a `ValueError` with the same message.
pub fn value_error(error: impl Display) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// A number of points.
pub struct Size {
    pub value: usize,
    /// What was given, if no `usize` can hold it. `value` is then `usize::MAX`, which every
    /// function refuses with its own range.
    unrepresentable: Option<String>,
}

impl Size {
    /// Like [`value_error`], but the message quotes the n that the user gave.
    pub fn error(&self, error: impl Display) -> PyErr {
        match &self.unrepresentable {
            Some(given) => value_error(error.to_string().replace(&self.value.to_string(), given)),
            None => value_error(error),
        }
    }
}

impl FromPyObject<'_, '_> for Size {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if object.is_instance_of::<PyBool>() {
            return Err(PyTypeError::new_err("n must be an integer, not a bool"));
        }
        let (value, unrepresentable) = match object.extract::<usize>() {
            Ok(value) => (value, None),
            Err(error) if error.is_instance_of::<PyOverflowError>(object.py()) => {
                (usize::MAX, Some(object.str()?.extract()?))
            }
            Err(error) => return Err(error),
        };
        Ok(Self {
            value,
            unrepresentable,
        })
    }
}

/// What names an atom: text, or an atomic number.
pub struct Label {
    pub text: String,
}

impl FromPyObject<'_, '_> for Label {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let text = if let Ok(text) = object.cast::<PyString>() {
            text.to_str()?.to_owned()
        } else if let Ok(number) = object.extract::<Size>() {
            (number.unrepresentable).unwrap_or_else(|| number.value.to_string())
        } else {
            let kind = object.get_type().name()?;
            let message = format!("an element is a symbol or an integer, not {kind}");
            return Err(PyTypeError::new_err(message));
        };
        Ok(Self { text })
    }
}

/// An element, from a label that stands alone.
#[derive(Clone, Copy)]
pub struct Element {
    pub z: u32,
}

impl FromPyObject<'_, '_> for Element {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        match multiexp_geometry::element(&object.extract::<Label>()?.text) {
            Some(z) => Ok(Self { z }),
            None => Err(value_error(format!(
                "{}: {UNKNOWN_ELEMENT}",
                object.repr()?
            ))),
        }
    }
}

/// The level of a pruned grid.
#[derive(Clone, Copy)]
pub struct Level {
    pub value: u32,
}

impl FromPyObject<'_, '_> for Level {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let Ok(number) = object.extract::<Size>() else {
            let kind = object.get_type().name()?;
            let message = format!("the level must be an integer, not {kind}");
            return Err(PyTypeError::new_err(message));
        };
        match u32::try_from(number.value) {
            Ok(value @ 1..=LEVELS) => Ok(Self { value }),
            _ => Err(value_error(format!(
                "{LEVEL_RANGE} (got {})",
                object.str()?
            ))),
        }
    }
}

/// A real number.
#[derive(Clone, Copy)]
pub struct Real {
    pub value: f64,
}

impl FromPyObject<'_, '_> for Real {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if let Ok(float) = object.cast::<PyFloat>() {
            return Ok(Self {
                value: float.value(),
            });
        }
        // NumPy's complex numbers would drop their imaginary part.
        static COMPLEX: PyOnceLock<Py<PyType>> = PyOnceLock::new();
        if object.is_instance(COMPLEX.import(object.py(), "numpy", "complexfloating")?)? {
            return Err(PyTypeError::new_err("must be real number, not complex"));
        }
        match object.extract::<f64>() {
            Ok(value) => Ok(Self { value }),
            Err(error) if error.is_instance_of::<PyOverflowError>(object.py()) => {
                Err(value_error(error.value(object.py())))
            }
            Err(error) => Err(error),
        }
    }
}

/// Real numbers, from any iterable or a one-dimensional array.
pub struct Reals {
    pub values: Vec<f64>,
}

impl FromPyObject<'_, '_> for Reals {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        // Only a plain array is copied whole: a subclass may mask some of its values.
        let py = object.py();
        if object.get_type().is(py.get_type::<PyUntypedArray>())
            && let Ok(array) = object.cast::<PyArray1<f64>>()
            && let Ok(values) = array.to_vec()
        {
            return Ok(Self { values });
        }
        let value = |item: PyResult<Bound<'_, PyAny>>| {
            py.check_signals()?;
            Ok(item?.extract::<Real>()?.value)
        };
        let values = object.try_iter()?.map(value).collect::<PyResult<_>>()?;
        Ok(Self { values })
    }
}
