//! What the commands put out: a table, CSV or JSON, a file, and progress.

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::time::Duration;
use std::{fs, iter, mem};

use anyhow::{Context, Result, bail};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use multiexp_generator::{Sink, stream_atomically};
use serde_json::Value;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    /// Aligned columns, with notes behind #
    Table,
    /// One header line, then the rows; notes go to standard error
    Csv,
    /// One object, with an array for each column
    Json,
}

#[derive(clap::Args)]
pub struct Style {
    /// How to print; in each format, numbers read back to the same bits
    #[arg(long, value_enum, default_value = "table", global = true)]
    pub format: Format,
    /// Print only the rows, for numpy.loadtxt or a Fortran read; notes go to standard error
    #[arg(long, global = true)]
    pub no_header: bool,
}

#[derive(Default)]
pub struct Report {
    /// What the table is. Only people need it.
    pub title: String,
    pub columns: Vec<&'static str>,
    pub rows: Vec<Vec<Value>>,
    /// Findings that no format may drop.
    pub notes: Vec<String>,
    /// What the title and the notes say, for programs.
    pub fields: Vec<(&'static str, Value)>,
}

impl Report {
    pub fn pairs(
        title: String,
        columns: [&'static str; 2],
        pairs: impl Iterator<Item = (f64, f64)>,
    ) -> Self {
        Self {
            title,
            columns: columns.to_vec(),
            rows: pairs.map(|(a, b)| vec![a.into(), b.into()]).collect(),
            ..Self::default()
        }
    }

    pub fn print(mut self, style: &Style) -> Result<()> {
        let rows = mem::take(&mut self.rows);
        self.print_cells(style, rows.len(), |i, j| rows[i][j].clone())
    }

    /// Prints `count` rows that are too many to store, in place of `self.rows`. `cell` gives
    /// the value at a row and a column.
    pub fn print_cells(
        self,
        style: &Style,
        count: usize,
        cell: impl Fn(usize, usize) -> Value,
    ) -> Result<()> {
        let row = |i: usize| -> Vec<String> {
            let text = |j| match cell(i, j) {
                Value::String(text)
                    if style.format == Format::Csv && text.contains([',', '"', '\n', '\r']) =>
                {
                    format!("\"{}\"", text.replace('"', "\"\""))
                }
                Value::String(text) => text,
                other => other.to_string(),
            };
            (0..self.columns.len()).map(text).collect()
        };
        let lines = || {
            let header = self.columns.iter().map(|&name| name.to_owned()).collect();
            let lines = iter::once(header).chain((0..count).map(row));
            lines.skip(usize::from(style.no_header))
        };
        let separator = match (style.format, style.no_header) {
            (Format::Json, true) => bail!("--no-header is for a table or CSV, not for JSON"),
            (Format::Json, false) => return to_stdout(|out| self.json(out, count, &cell)),
            (Format::Table, false) => return to_stdout(|out| self.table(out, lines)),
            (Format::Table, true) => " ",
            (Format::Csv, _) => ",",
        };
        to_stdout(|out| lines().try_for_each(|line| writeln!(out, "{}", line.join(separator))))?;
        self.notes.iter().for_each(|note| warn(note));
        Ok(())
    }

    fn table<I>(&self, out: &mut dyn Write, lines: impl Fn() -> I) -> io::Result<()>
    where
        I: Iterator<Item = Vec<String>>,
    {
        let mut widths = vec![0; self.columns.len()];
        for line in lines() {
            for (width, cell) in widths.iter_mut().zip(&line) {
                *width = cell.len().max(*width);
            }
        }
        writeln!(out, "# {}", self.title)?;
        for line in lines() {
            let padded = line.iter().zip(&widths);
            let padded = padded.map(|(cell, &width)| format!("{cell:width$}  "));
            writeln!(out, "{}", padded.collect::<String>().trim_end())?;
        }
        let mut notes = self.notes.iter();
        notes.try_for_each(|note| writeln!(out, "# {note}"))
    }

    /// A field stands in for the column of the same name.
    fn json(
        &self,
        out: &mut dyn Write,
        count: usize,
        cell: impl Fn(usize, usize) -> Value,
    ) -> io::Result<()> {
        let mut before = '{';
        for (name, value) in &self.fields {
            write!(out, "{}\"{name}\":{value}", mem::replace(&mut before, ','))?;
        }
        for (j, name) in self.columns.iter().enumerate() {
            if self.fields.iter().all(|(field, _)| field != name) {
                write!(out, "{}\"{name}\":[", mem::replace(&mut before, ','))?;
                for i in 0..count {
                    write!(out, "{}{}", if i == 0 { "" } else { "," }, cell(i, j))?;
                }
                write!(out, "]")?;
            }
        }
        if !self.notes.is_empty() {
            write!(out, ",\"notes\":{}", Value::from(&self.notes[..]))?;
        }
        writeln!(out, "}}")
    }
}

pub fn print(text: &str) -> Result<()> {
    to_stdout(|out| out.write_all(text.as_bytes()))
}

/// A reader that has seen enough is no error.
fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut stdout = BufWriter::new(io::stdout().lock());
    match write(&mut stdout).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

/// Whether `--out` names standard output.
pub fn is_stdout(path: &Path) -> bool {
    let names = ["-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"];
    names.iter().any(|name| path == Path::new(name))
}

/// Whether `--out` would write to the regular file that is the input, by whatever link.
pub fn is_input(out: &Path, input: &Path) -> bool {
    let identity = |path: &Path, stream: &str| {
        let path = if path == Path::new("-") {
            Path::new(stream)
        } else {
            path
        };
        let found = fs::metadata(path).ok()?;
        #[cfg(unix)]
        let identity = {
            use std::os::unix::fs::MetadataExt;
            (found.dev(), found.ino())
        };
        #[cfg(not(unix))]
        let identity = fs::canonicalize(path).ok()?;
        found.is_file().then_some(identity)
    };
    identity(input, "/dev/stdin").is_some_and(|input| Some(input) == identity(out, "/dev/stdout"))
}

/// Writes to where `--out` says.
pub fn save(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    stream(path, &mut |out| out.writer().write_all(contents.as_ref()))
}

/// The same, for contents that are too large to hold.
pub fn stream(path: &Path, contents: &mut dyn FnMut(Sink) -> io::Result<()>) -> Result<()> {
    if is_stdout(path) {
        to_stdout(|out| contents(Sink::Stream(out)))
    } else {
        #[cfg(unix)]
        crate::signals::clean_up_on_them();
        Ok(stream_atomically(path, contents)?)
    }
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub fn warn(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Runs `work`, with a spinner and the time on standard error if that is a terminal.
pub fn with_progress<T>(message: &str, work: impl FnOnce() -> T) -> T {
    let style =
        ProgressStyle::with_template("{spinner} {msg} ({elapsed})").expect("a valid template");
    let _spinner = spinner(style).with_message(message.to_owned());
    work()
}

/// It turns until it is dropped, and then leaves no trace.
pub fn spinner(style: ProgressStyle) -> ProgressBar {
    /// Often enough to look smooth.
    const TICK: Duration = Duration::from_millis(100);
    let spinner = ProgressBar::new_spinner().with_style(style);
    spinner.enable_steady_tick(TICK);
    spinner.with_finish(ProgressFinish::AndClear)
}
