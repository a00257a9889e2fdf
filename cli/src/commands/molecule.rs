//! `multiexp grid`: the grid of a molecule, written block by block.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::iter;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use multiexp::internal::is_extrapolated;
use multiexp::internal::pruned::lookup;
use multiexp_audit::read::Input;
use multiexp_grid::{Atom, AtomGrid, Error, Grid, Molecule};
use zip::write::SimpleFileOptions;

use crate::element::{self, Element};
use crate::export::npy_header;
use crate::xyz::Xyz;
use crate::{arguments, output};

/// The points that are held at once, in 8 MB.
const BLOCK: usize = 1 << 18;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Partition {
    /// Becke's, PySCF's default
    Becke,
    /// Stratmann's, which is much quicker in a large molecule
    Stratmann,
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
The points are in bohr, and atoms count from 0. The integral of f over all space is the sum of w f.

Examples:
  multiexp grid water.xyz > water.csv
  multiexp grid protein.xyz --level 2 --partition stratmann --out protein.npz")]
pub struct Options {
    /// An XYZ file of one frame, in Å, with up to 10000 atoms; or - for standard input
    file: PathBuf,
    /// From 1 to 5; a higher level has more points
    #[arg(long, value_name = "L", default_value = "3", value_parser = arguments::level)]
    level: u32,
    /// How the atoms share space
    #[arg(long, value_name = "P", value_enum, default_value = "becke")]
    partition: Partition,
    /// The elements that are under a core potential, such as Au,I
    #[arg(long, value_name = "ELEMENTS", value_delimiter = ',', value_parser = element::parse)]
    ecp: Vec<Element>,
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

pub fn run(options: &Options) -> Result<()> {
    let named_npz = (options.out.extension()).is_some_and(|end| end.eq_ignore_ascii_case("npz"));
    let format = (options.format).unwrap_or(if named_npz { Format::Npz } else { Format::Csv });
    let on_screen = output::is_stdout(&options.out) && io::stdout().is_terminal();
    if format == Format::Npz {
        ensure!(!options.no_header, "--no-header is for CSV, not for npz");
        ensure!(!on_screen, "an npz is not text; name a file with --out");
    }
    let name = || match options.file == Path::new("-") {
        true => "standard input".to_owned(),
        false => options.file.display().to_string(),
    };
    let xyz = read(&options.file).with_context(name)?;
    let partition = match options.partition {
        Partition::Becke => multiexp_grid::Partition::Becke,
        Partition::Stratmann => multiexp_grid::Partition::Stratmann,
    };
    let mut scratch = vec![0.0; Molecule::scratch_len(xyz.atoms.len())];
    let molecule = Molecule::new(&xyz.atoms, partition, &mut scratch);
    let molecule = (molecule.map_err(|error| by_line(error, &xyz))).with_context(name)?;
    for warning in &xyz.warnings {
        output::warn(&format!("warning: {}: {warning}", name()));
    }
    if xyz.atoms.iter().any(|atom| is_extrapolated(atom.z)) {
        output::warn("the grids of Fr to Og are extrapolated, as only H to Rn are fitted");
    }
    let shells = |atom: &Atom| {
        let ecp = options.ecp.iter().any(|element| element.z == atom.z);
        lookup(atom.z, options.level, ecp).map(AtomGrid::pruned)
    };
    let grids: Vec<_> = xyz.atoms.iter().map(shells).collect::<Result<_, _>>()?;
    let grid = Grid::new(molecule, &grids)?;

    let bar = match on_screen {
        true => ProgressBar::hidden(),
        false => ProgressBar::new(grid.len() as u64),
    };
    let style = ProgressStyle::with_template("{wide_bar} {percent}% of {len} points, {eta} left")?;
    let writer = Writer {
        atoms: &xyz.atoms,
        grids: &grids,
        grid,
        bar: bar.with_style(style).with_finish(ProgressFinish::AndClear),
    };
    output::stream(&options.out, &mut |out| {
        let mut out = BufWriter::new(out);
        match format {
            Format::Csv => writer.csv(&mut out, !options.no_header)?,
            Format::Npz => writer.npz(&mut out)?,
        }
        out.flush()
    })
}

fn read(path: &Path) -> Result<Xyz> {
    match Input::open(path)? {
        Input::Text(text) => Xyz::parse(&text),
        _ => bail!("this is an archive or an array, not an XYZ file"),
    }
}

fn by_line(error: Error, xyz: &Xyz) -> anyhow::Error {
    let lines = match error {
        Error::CoincidentAtoms { first, second } => {
            format!("lines {} and {}", xyz.lines[first], xyz.lines[second])
        }
        Error::AtomOutOfRange { atom } => format!("line {}", xyz.lines[atom]),
        _ => return error.into(),
    };
    anyhow!("{lines}: {error}")
}

struct Writer<'a> {
    atoms: &'a [Atom],
    grids: &'a [AtomGrid],
    grid: Grid<'a>,
    bar: ProgressBar,
}

impl Writer<'_> {
    /// Hands each point and its weight to `write`.
    fn each(&self, mut write: impl FnMut([f64; 3], f64) -> io::Result<()>) -> io::Result<()> {
        let progress = |points: usize| {
            self.bar.inc(points as u64);
            ControlFlow::Continue(())
        };
        let (mut points, mut weights) = (Vec::new(), Vec::new());
        for start in (0..self.grid.len()).step_by(BLOCK) {
            points.resize(BLOCK.min(self.grid.len() - start), [0.0; 3]);
            weights.resize(points.len(), 0.0);
            _ = (self.grid).par_fill(start, &mut points, &mut weights, &progress);
            iter::zip(&points, &weights).try_for_each(|(&point, &w)| write(point, w))?;
        }
        Ok(())
    }

    /// The atom of each point.
    fn owners(&self) -> impl Iterator<Item = i64> {
        (0..)
            .zip(self.grids)
            .flat_map(|(atom, grid)| iter::repeat_n(atom, grid.len()))
    }

    fn csv(&self, out: &mut impl Write, header: bool) -> io::Result<()> {
        if header {
            writeln!(out, "x,y,z,w,atom")?;
        }
        let (mut owners, mut digits) = (self.owners(), zmij::Buffer::new());
        self.each(|[x, y, z], weight| {
            for value in [x, y, z, weight] {
                out.write_all(digits.format(value).as_bytes())?;
                out.write_all(b",")?;
            }
            writeln!(out, "{}", owners.next().expect("each point has an atom"))
        })
    }

    fn npz(&self, out: &mut dyn Write) -> io::Result<()> {
        let count = self.grid.len();
        let mut zip = zip::ZipWriter::new_stream(out);
        // Over 4 GB needs the 64-bit records.
        let options = SimpleFileOptions::default()
            .compression_method(zip::CompressionMethod::Stored)
            .large_file(count > u32::MAX as usize / 32);
        type Values<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;
        let mut add = |key: &str, kind: &str, shape: &[usize], values: Values| {
            zip.start_file(format!("{key}.npy"), options)?;
            let mut out = BufWriter::new(&mut zip);
            out.write_all(&npy_header(kind, shape))?;
            values(&mut out).and_then(|()| out.flush())
        };
        add("w", "<f8", &[count], &|out| {
            self.each(|_, weight| out.write_all(&weight.to_le_bytes()))
        })?;
        // The points again, without the cost of their weights.
        add("xyz", "<f8", &[count, 3], &|out| {
            for (atom, grid) in iter::zip(self.atoms, self.grids) {
                for (x, centre) in grid.iter().flat_map(|(p, _)| iter::zip(p, atom.position)) {
                    out.write_all(&(x + centre).to_le_bytes())?;
                }
            }
            Ok(())
        })?;
        add("atom", "<i8", &[count], &|out| {
            (self.owners()).try_for_each(|atom| out.write_all(&atom.to_le_bytes()))
        })?;
        zip.finish()?;
        Ok(())
    }
}
