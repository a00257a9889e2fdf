//! `multiexp grid`: the grid of a molecule or a cell, from an XYZ file.

mod rehearsal;
mod writer;

use std::io::{self, IsTerminal};
use std::iter;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use multiexp::internal::is_extrapolated;
use multiexp_audit::read::Input;
use multiexp_geometry::xyz::{Columns, Settings, Xyz};
use multiexp_geometry::{Meaning, Unit};
use multiexp_grid::{Atom, Error, GridBuilder, GridPlan};

use crate::element::{self, Element};
use crate::{arguments, output};
use writer::Writer;

/// The endings that promise a file of another format. Any other, such as `.dat`, gets CSV.
const OTHER_FORMATS: &str = "7z arrow bz2 cub cube db feather gz h5 hdf hdf5 html jld2 json mat nc \
    npy ods parquet pdf pickle pkl png pt pth rds safetensors sqlite svg tar tgz toml tsv vtk vtu xls \
    xlsx xml xz yaml yml zarr zip zst";

#[derive(Clone, Copy, clap::ValueEnum)]
enum Partition {
    /// Becke's, PySCF's default; up to 10000 atoms
    Becke,
    /// Stratmann's, which is much quicker in a large molecule; up to 10000 atoms
    Stratmann,
    /// Laqua, Kussmann and Ochsenfeld's, in linear time and for cells; up to 100000 atoms
    Lko,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// A row x,y,z,w,atom for each point
    Csv,
    /// NumPy, with the arrays xyz, w and atom
    Npz,
}

#[derive(clap::Args)]
#[command(after_help = "\
The points are in bohr, and atoms count from 0. The sum of w f is the integral of f over all
space, or with --periodic over one cell.

Examples:
  multiexp grid water.xyz > water.csv
  multiexp grid protein.xyz --level 2 --partition lko --out protein.npz
  multiexp grid diamond.xyz --periodic --out diamond.npz
  multiexp grid dump.xyz --label 1=O,2=H --unit nm")]
pub struct Options {
    /// An XYZ or extended XYZ file of one frame; or - for standard input
    file: PathBuf,
    /// From 1 to 5; a higher level has more points
    #[arg(long, value_name = "L", default_value = "3", value_parser = arguments::level)]
    level: u32,
    /// How the atoms share space [default: becke, or lko with --periodic]
    #[arg(long, value_name = "P", value_enum)]
    partition: Option<Partition>,
    /// The elements that are under a core potential, such as Au,I
    #[arg(long, value_name = "ELEMENTS", value_delimiter = ',', value_parser = element::parse)]
    ecp: Vec<Element>,
    /// Make the grid of a cell, with the Lattice and pbc of extended XYZ
    #[arg(long)]
    periodic: bool,
    /// That of the coordinates and the lattice: angstrom, bohr, nm or pm [default: what the file
    /// states, or else angstrom]
    #[arg(long, value_parser = unit)]
    unit: Option<Unit>,
    /// The elements that labels stand for, such as CA=C,1=O; X leaves an atom out
    #[arg(long, value_name = "LABEL=ELEMENT", value_delimiter = ',')]
    label: Vec<Meaning>,
    /// The columns of the element, x, y and z, from 1, such as 1,3,4,5
    #[arg(long, value_name = "E,X,Y,Z")]
    columns: Option<Columns>,
    /// What to write [default: npz if --out ends in .npz, and otherwise csv]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// The file, which is replaced whole or not at all; or - for standard output
    #[arg(long, value_name = "FILE", default_value = "-")]
    out: PathBuf,
    /// Write only the rows of the CSV
    #[arg(long)]
    no_header: bool,
}

fn unit(text: &str) -> Result<Unit, &'static str> {
    Unit::parse(text).ok_or("the unit must be angstrom, bohr, nm or pm")
}

pub fn run(options: &Options) -> Result<()> {
    let format = options.format.map_or_else(|| format_of(&options.out), Ok)?;
    let on_screen = output::is_stdout(&options.out) && io::stdout().is_terminal();
    if format == Format::Npz {
        ensure!(!options.no_header, "--no-header is for CSV, not for npz");
        ensure!(!on_screen, "an npz is not text; name a file with --out");
    }
    let name = || match options.file == Path::new("-") {
        true => "standard input".to_owned(),
        false => options.file.display().to_string(),
    };
    ensure!(
        !output::is_input(&options.out, &options.file),
        "{}: the grid would overwrite its own input; name another file with --out",
        name()
    );
    let xyz = read(options).with_context(name)?;
    // Before the plan, whose refusal they may explain.
    for (kind, texts) in [
        ("note", &xyz.remarks.notes),
        ("warning", &xyz.remarks.warnings),
    ] {
        texts
            .iter()
            .for_each(|text| output::warn(&format!("{kind}: {}: {text}", name())));
    }
    let plan = (plan(&xyz, options).map_err(|error| by_line(error, &xyz))).with_context(name)?;
    if xyz.z.iter().copied().any(is_extrapolated) {
        output::warn("the grids of Fr to Og are extrapolated, as only H to Rn are fitted");
    }
    let writer = Writer::new(&plan, xyz.z.len(), !on_screen);
    output::stream(&options.out, &mut |out| match format {
        Format::Csv => writer.csv(out.writer(), !options.no_header),
        Format::Npz => writer.npz(out),
    })
}

fn format_of(out: &Path) -> Result<Format> {
    let ending = out
        .extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    ensure!(
        !OTHER_FORMATS.split(' ').any(|other| other == ending),
        "{}: the formats are csv and npz, not {ending}; end the name in one of them, or give --format",
        out.display()
    );
    Ok(if ending == "npz" {
        Format::Npz
    } else {
        Format::Csv
    })
}

fn read(options: &Options) -> Result<Xyz> {
    let Input::Text(text) = Input::open(&options.file)? else {
        bail!("this is an archive or an array, not an XYZ file");
    };
    let settings = Settings {
        unit: options.unit,
        meanings: &options.label,
        columns: options.columns,
        periodic: options.periodic,
        most_atoms: multiexp_grid::Partition::Lko.max_atoms(),
    };
    Xyz::parse(&text, settings)
}

fn plan(xyz: &Xyz, options: &Options) -> Result<GridPlan, Error> {
    let atoms = iter::zip(&xyz.z, &xyz.positions).map(|(&z, &position)| Atom::new(z, position));
    let atoms: Vec<Atom> = atoms.collect();
    let has_ecp = |z: &u32| options.ecp.iter().any(|element| element.z == *z);
    let ecp: Vec<bool> = xyz.z.iter().map(has_ecp).collect();
    let mut builder = GridBuilder::new(&atoms).level(options.level).ecp(&ecp);
    if let Some(partition) = options.partition {
        builder = builder.partition(match partition {
            Partition::Becke => multiexp_grid::Partition::Becke,
            Partition::Stratmann => multiexp_grid::Partition::Stratmann,
            Partition::Lko => multiexp_grid::Partition::Lko,
        });
    }
    if options.periodic {
        builder = builder.lattice(&xyz.lattice);
    }
    builder.plan()
}

fn by_line(error: Error, xyz: &Xyz) -> anyhow::Error {
    match error {
        Error::CoincidentAtoms { first, second } | Error::AtomOnImage { first, second } => {
            anyhow!(
                "lines {} and {}: {error}",
                xyz.lines[first],
                xyz.lines[second]
            )
        }
        Error::AtomOutOfRange { atom } => anyhow!("line {}: {error}", xyz.lines[atom]),
        Error::AtomCount { .. } => anyhow!("{error}; give --partition lko"),
        _ => error.into(),
    }
}
