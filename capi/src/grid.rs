//! The computations: a grid, and the derivatives of its weights.

use std::ffi::CString;
use std::ops::ControlFlow::Continue;

use multiexp_grid::{BatchedGrid, Derivatives, Error};

use crate::request::{Manner, Request};
use crate::status::Failure;
use crate::threads;

/// The grid of a molecule or a cell. It never changes, so several threads may use it at once.
pub struct Grid {
    pub(crate) batched: BatchedGrid,
    pub(crate) warning: Option<CString>,
    manner: Manner,
}

impl Grid {
    pub(crate) fn new(request: &Request) -> Result<Self, Failure> {
        let manner = Manner::of(&request.options)?;
        let plan = request.plan(manner.first)?;
        Ok(Self {
            batched: compute(manner, || BatchedGrid::new(plan, &|_| Continue(())))?,
            // Second, since it cannot survive a lack of memory, and needs less than was just freed.
            warning: request.warning(manner.first),
            manner,
        })
    }

    pub(crate) fn derivatives(&'static self, f: &'static [f64]) -> Result<Derivatives, Failure> {
        compute(self.manner, || self.batched.derivatives(f))
    }
}

/// For points that the caller holds.
pub(crate) fn derivatives_at(
    request: &Request,
    points: &'static [[f64; 3]],
    owners: &'static [u32],
    bare_weights: &'static [f64],
    f: &'static [f64],
) -> Result<Derivatives, Failure> {
    let (manner, atoms) = (Manner::of(&request.options)?, request.z.len());
    let plan = request.plan(manner.first)?;
    for (point, (&owner, weight)) in (manner.first..).zip(owners.iter().zip(bare_weights)) {
        let cause = match (owner as usize) < atoms {
            true if weight.is_finite() => continue,
            true => "the bare weight must be finite".to_owned(),
            false => format!("its atom is not one of the {atoms}"),
        };
        return Err(Failure::input(cause).at("point", point));
    }
    compute(manner, move || {
        plan.derivatives_at(points, owners, bare_weights, f, &|_| Continue(()))
    })
}

fn compute<T: Send + 'static>(
    manner: Manner,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> Result<T, Failure> {
    threads::run(manner.threads, work)?.map_err(|error| Failure::of(error, manner.first))
}
