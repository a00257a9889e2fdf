//! The caller's atoms and options, checked and handed to the builder.

use std::ffi::{CStr, CString, c_int};
use std::hint::black_box;

use multiexp_geometry::{Geometry, Unit};
use multiexp_grid::{Atom, Error, GridBuilder, GridPlan, Partition};

use crate::options::Options;
use crate::status::Failure;

const MAX_THREADS: usize = 1024;

/// The options' plain numbers, and what each pointer of a call leads to.
pub(crate) struct Request<'a> {
    pub(crate) z: &'a [c_int],
    pub(crate) positions: &'a [[f64; 3]],
    pub(crate) levels: Option<&'a [c_int]>,
    pub(crate) ecp: Option<&'a [c_int]>,
    pub(crate) partition: Option<&'a CStr>,
    pub(crate) unit: Option<&'a CStr>,
    pub(crate) lattice: Option<&'a [[f64; 3]]>,
    pub(crate) options: Options,
}

/// What each computation on a grid needs of the options.
#[derive(Clone, Copy)]
pub(crate) struct Manner {
    pub(crate) threads: usize,
    /// The number of the first atom or point in a message.
    pub(crate) first: usize,
}

impl Manner {
    pub(crate) fn of(options: &Options) -> Result<Self, Failure> {
        Ok(Self {
            threads: within("the number of threads", options.threads, 0, MAX_THREADS)?,
            first: within("messages_from", options.messages_from, 0, 1)?,
        })
    }
}

/// Refuses the counts that no grid has, before any array of that length is read.
pub(crate) fn check_counts(atoms: usize, options: &Options) -> Result<(), Failure> {
    let vectors = options.lattice_vectors;
    if !(1..=Partition::Lko.max_atoms()).contains(&atoms) {
        return Err(Failure::of(Error::AtomCount { atoms }, 0));
    }
    if vectors > 3 || vectors == 0 && !options.lattice.is_null() {
        return Err(Failure::of(Error::LatticeCount { vectors }, 0));
    }
    Ok(())
}

impl Request<'_> {
    pub(crate) fn plan(&self, first: usize) -> Result<GridPlan, Failure> {
        // Rust aborts if an ordinary allocation fails, so ask for more than those of a plan take.
        let (mut room, bytes) = (Vec::<u8>::new(), 256 * self.z.len() + (1 << 16));
        let refused = |_| Failure::of(Error::OutOfMemory { bytes }, first);
        room.try_reserve_exact(bytes).map_err(refused)?;
        drop(black_box(room));

        let unit = self.unit()?;
        let in_bohr = |vector: &[f64; 3]| vector.map(|x| unit.to_bohr(x));
        let z = each("the atomic number Z", self.z, 118, first)?;
        let atoms = z.into_iter().zip(self.positions.iter().map(in_bohr));
        let atoms: Vec<_> = atoms.map(|(z, position)| Atom::new(z, position)).collect();
        let batch_size = self.options.batch_size;
        let batch_size = within("the batch size", batch_size, 1, c_int::MAX as usize)?;

        let (levels, ecp, lattice): (Vec<_>, Vec<_>, Vec<_>);
        let mut builder = GridBuilder::new(&atoms).batch_size(batch_size);
        builder = match self.levels {
            None => builder.level(within("the level", self.options.level, 1, 5)? as u32),
            Some(given) => {
                levels = each("the level", given, 5, first)?;
                builder.levels(&levels)
            }
        };
        if let Some(flags) = self.ecp {
            ecp = flags.iter().map(|&flag| flag != 0).collect();
            builder = builder.ecp(&ecp);
        }
        if let Some(name) = self.partition {
            builder = builder.partition(partition(name)?);
        }
        if let Some(vectors) = self.lattice {
            lattice = vectors.iter().map(in_bohr).collect();
            builder = builder.lattice(&lattice);
        }
        builder.plan().map_err(|error| Failure::of(error, first))
    }

    /// Of nuclei that are impossibly close. The request must have given a plan.
    pub(crate) fn warning(&self, first: usize) -> Option<CString> {
        let z: Vec<u32> = self.z.iter().map(|z| z.unsigned_abs()).collect();
        let labels: Vec<String> = z.iter().map(u32::to_string).collect();
        let geometry = Geometry {
            labels: &labels.iter().map(String::as_str).collect::<Vec<_>>(),
            positions: self.positions,
            lattice: self.lattice.unwrap_or_default(),
            unit: self.unit().ok()?,
        };
        let mut clash = geometry.clash(&z)?;
        clash.atoms = clash.atoms.map(|atom| atom + first);
        CString::new(clash.to_string()).ok()
    }

    fn unit(&self) -> Result<Unit, Failure> {
        let name = self.unit.unwrap_or(c"bohr");
        match Unit::parse(&name.to_string_lossy()) {
            Some(unit @ (Unit::Bohr | Unit::Angstrom)) => Ok(unit),
            _ => Err(Failure::input(format!(
                "the unit must be \"bohr\" or \"angstrom\" (got {name:?})"
            ))),
        }
    }
}

fn partition(name: &CStr) -> Result<Partition, Failure> {
    match name.to_bytes().to_ascii_lowercase().as_slice() {
        b"becke" => Ok(Partition::Becke),
        b"stratmann" => Ok(Partition::Stratmann),
        b"lko" => Ok(Partition::Lko),
        _ => Err(Failure::input(format!(
            "the partition must be \"becke\", \"stratmann\" or \"lko\" (got {name:?})"
        ))),
    }
}

/// The builder's integers have no sign, so its own message could not quote a negative one.
fn within(what: &str, value: c_int, least: usize, most: usize) -> Result<usize, Failure> {
    let fitting = usize::try_from(value).ok();
    let fitting = fitting.filter(|value| (least..=most).contains(value));
    fitting.ok_or_else(|| {
        Failure::input(format!(
            "{what} must be from {least} to {most} (got {value})"
        ))
    })
}

/// A value from 1 to `most` for each atom.
fn each(what: &str, values: &[c_int], most: usize, first: usize) -> Result<Vec<u32>, Failure> {
    let checked = |(atom, &value)| match within(what, value, 1, most) {
        Ok(value) => Ok(value as u32),
        Err(failure) => Err(failure.at("atom", atom)),
    };
    (first..).zip(values).map(checked).collect()
}
