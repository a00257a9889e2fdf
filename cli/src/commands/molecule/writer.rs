//! A grid as CSV or npz, block by block.

use std::io::{self, BufWriter, Seek, Write};
use std::iter;
use std::mem::ManuallyDrop;
use std::ops::ControlFlow;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use multiexp_generator::Sink;
use multiexp_grid::GridPlan;
use zip::write::SimpleFileOptions;

use super::rehearsal::Rehearsal;
use crate::export::npy_header;

/// The points that are held at once, in 8 MB.
const BLOCK: usize = 1 << 18;

#[derive(Clone, Copy)]
enum Weights {
    Partitioned,
    /// Where only the points are wanted, since these cost next to nothing.
    Bare,
}

pub struct Writer<'a> {
    plan: &'a GridPlan,
    atoms: usize,
    bar: ProgressBar,
}

impl<'a> Writer<'a> {
    pub fn new(plan: &'a GridPlan, atoms: usize, shows_progress: bool) -> Self {
        let bar = match shows_progress {
            true => ProgressBar::new(plan.len() as u64),
            false => ProgressBar::hidden(),
        };
        let template = format!(
            "{{wide_bar}} {{percent}}% of {} points, {{eta}} left",
            plan.len()
        );
        let style = ProgressStyle::with_template(&template).expect("a valid template");
        let bar = bar.with_style(style).with_finish(ProgressFinish::AndClear);
        Self { plan, atoms, bar }
    }

    /// Hands each point and its weight to `write`.
    fn each(
        &self,
        kind: Weights,
        mut write: impl FnMut([f64; 3], f64) -> io::Result<()>,
    ) -> io::Result<()> {
        let progress = |points: usize| {
            self.bar.inc(points as u64);
            ControlFlow::Continue(())
        };
        let (plan, mut points, mut weights) = (self.plan, Vec::new(), Vec::new());
        for start in (0..plan.len()).step_by(BLOCK) {
            points.resize(BLOCK.min(plan.len() - start), [0.0; 3]);
            weights.resize(points.len(), 0.0);
            let filled = match kind {
                Weights::Partitioned => plan.fill(start, &mut points, &mut weights, &progress),
                Weights::Bare => plan.fill_bare(start, &mut points, &mut weights),
            };
            filled.map_err(io::Error::other)?;
            iter::zip(&points, &weights).try_for_each(|(&point, &w)| write(point, w))?;
        }
        Ok(())
    }

    /// The atom of each point.
    fn owners(&self) -> impl Iterator<Item = i64> {
        (0..self.atoms).flat_map(|atom| iter::repeat_n(atom as i64, self.plan.range(atom).len()))
    }

    pub fn csv(&self, out: &mut dyn Write, header: bool) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        if header {
            writeln!(out, "x,y,z,w,atom")?;
        }
        let (mut owners, mut digits) = (self.owners(), zmij::Buffer::new());
        self.each(Weights::Partitioned, |[x, y, z], weight| {
            for value in [x, y, z, weight] {
                out.write_all(digits.format(value).as_bytes())?;
                out.write_all(b",")?;
            }
            writeln!(out, "{}", owners.next().expect("each point has an atom"))
        })?;
        out.flush()
    }

    /// Each array's size and checksum stand before it, where a reader of a stream needs them. In a
    /// file they are filled in afterwards. For a pipe the grid is computed twice.
    pub fn npz(&self, out: Sink) -> io::Result<()> {
        match out {
            Sink::File(file) => self.archive(file),
            Sink::Stream(out) => {
                self.bar.inc_length(self.plan.len() as u64);
                Rehearsal::run(out, |out| self.archive(out))
            }
        }
    }

    fn archive(&self, out: &mut dyn Seekable) -> io::Result<()> {
        let count = self.plan.len();
        // If it were dropped after an error, it would try to finish, and print that it cannot.
        let mut zip = ManuallyDrop::new(zip::ZipWriter::new(out));
        // Over 4 GB needs the 64-bit records.
        let options = SimpleFileOptions::default()
            .compression_method(zip::CompressionMethod::Stored)
            .large_file(count > u32::MAX as usize / 32);
        type Values<'a> = &'a dyn Fn(&mut BufWriter<&mut dyn Write>) -> io::Result<()>;
        let mut add = |key: &str, kind: &str, shape: &[usize], values: Values| {
            zip.start_file(format!("{key}.npy"), options)?;
            let mut out = BufWriter::with_capacity(1 << 16, &mut *zip as &mut dyn Write);
            out.write_all(&npy_header(kind, shape))?;
            values(&mut out).and_then(|()| out.flush())
        };
        add("w", "<f8", &[count], &|out| {
            self.each(Weights::Partitioned, |_, w| out.write_all(&w.to_le_bytes()))
        })?;
        add("xyz", "<f8", &[count, 3], &|out| {
            self.each(Weights::Bare, |point, _| {
                out.write_all(point.map(f64::to_le_bytes).as_flattened())
            })
        })?;
        add("atom", "<i8", &[count], &|out| {
            (self.owners()).try_for_each(|atom| out.write_all(&atom.to_le_bytes()))
        })?;
        ManuallyDrop::into_inner(zip).finish()?;
        Ok(())
    }
}

trait Seekable: Write + Seek {}

impl<T: Write + Seek> Seekable for T {}
