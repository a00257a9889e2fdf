//! `multiexp filter`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use multiexp_generator::filter::{Filter, Kind};
use multiexp_generator::peers::Peer;
use multiexp_generator::plot::{self, Series};
use serde_json::{Value, json};

use crate::arguments;
use crate::element::{self, Element};
use crate::output::{self, Report, Style, with_progress};

/// A plot has eight colours, each in two widths.
const MAX_CURVES: usize = 16;
/// How closely the printed curve is sampled.
const ROWS_PER_DECADE: i32 = 10;
/// A curve is shown at least as far as the relative error stays below this.
const SHOWN_ERROR: f64 = 0.1;
/// The decades shown beyond that, on each side.
const MARGIN: f64 = 0.5;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Shape {
    /// exp(−α r)
    Slater,
    /// exp(−β r²)
    Gaussian,
}

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  multiexp filter 100 --kind gaussian --tolerance 1e-10
  multiexp filter 50 --kind gaussian --element Zn
  multiexp filter 25 50 100 --kind slater --out slater.svg
  multiexp filter 50 --kind gaussian --compare --out peers.svg")]
pub struct Options {
    /// The numbers of points, each 1 to 1000; at most 16 curves in all
    #[arg(required = true, value_parser = arguments::size)]
    n: Vec<usize>,
    /// The integrand
    #[arg(long, value_enum)]
    kind: Shape,
    /// The scale R; it only shifts a curve along the exponent axis
    #[arg(long, value_name = "R", default_value_t = 1.0)]
    scale: f64,
    /// In place of one scale, the DFT grid of this element, in bohr: a symbol or Z
    #[arg(long, value_name = "SYMBOL_OR_Z", value_parser = element::parse, conflicts_with = "scale")]
    element: Option<Element>,
    /// That element's grid under a core potential
    #[arg(long, requires = "element", conflicts_with = "scale")]
    ecp: bool,
    /// Report the widest range of exponents within this relative error
    #[arg(long, value_name = "T", default_value = "1e-8")]
    tolerance: f64,
    /// Add the seven other radial rules, at the same N and R
    #[arg(long)]
    compare: bool,
    /// Plot the curves to this file, and print only the ranges; - prints only the plot
    #[arg(long, value_name = "PLOT.svg")]
    out: Option<PathBuf>,
    #[command(flatten)]
    style: Style,
}

struct Curve {
    rule: String,
    n: usize,
    filter: Filter,
    range: Option<(f64, f64)>,
}

impl Curve {
    fn label(&self) -> String {
        format!("{}, n = {}", self.rule, self.n)
    }

    fn range_in_words(&self, tolerance: f64) -> String {
        let range = match self.range {
            Some((min, max)) => format!(
                "for exponents from {min:.4e} to {max:.4e}, a ratio of {:.3e}",
                max / min
            ),
            None => "over no range of exponents".to_owned(),
        };
        format!("{}: within {tolerance:e} {range}", self.label())
    }
}

pub fn run(options: &Options) -> Result<()> {
    let kind = match options.kind {
        Shape::Slater => Kind::Slater,
        Shape::Gaussian => Kind::Gaussian,
    };
    let &Options {
        scale, tolerance, ..
    } = options;
    let count = options.n.len()
        * if options.compare {
            1 + Peer::ALL.len()
        } else {
            1
        };
    ensure!(
        count <= MAX_CURVES,
        "that makes {count} curves, and the limit is {MAX_CURVES}"
    );
    if let Some(path) = &options.out {
        let svg = path
            .extension()
            .is_none_or(|extension| extension.eq_ignore_ascii_case("svg"));
        ensure!(svg, "the plot is SVG, so --out must end in .svg");
    }

    let mut notes = Vec::new();
    let curves = with_progress("tracing the curves", || curves(options, kind, &mut notes))?;
    let decades = decades(&curves)?;
    let core = if options.ecp {
        " under a core potential"
    } else {
        ""
    };
    let title = match options.element {
        Some(element) => format!("{kind:?} filter function of {element}{core}"),
        None => format!("{kind:?} filter function, R = {scale:?}"),
    };
    let mut report = Report {
        title,
        notes,
        ..Report::default()
    };
    match options.element {
        Some(element) => {
            report.fields.push(("ecp", options.ecp.into()));
            element.annotate(&mut report);
            if options.compare {
                report.notes.push(format!(
                    "the other rules have R = {scale:?}, so compare only the widths"
                ));
            }
        }
        None => report.fields.push(("scale", scale.into())),
    }
    report.fields.push(("tolerance", tolerance.into()));

    // Without a header all must be numbers, so a rule goes by its place in the notes.
    let bare = options.style.no_header;
    let rule = |k: usize| match bare {
        true => Value::from(k + 1),
        false => curves[k].rule.as_str().into(),
    };
    let in_words = curves.iter().zip(1..).map(|(curve, k)| match bare {
        true => format!("{k} is {}", curve.range_in_words(tolerance)),
        false => curve.range_in_words(tolerance),
    });

    if let Some(path) = &options.out {
        let series = |(colour, curve): (usize, &Curve)| {
            Series::filter(curve.label(), colour, &curve.filter, decades)
        };
        let mut series: Vec<Series> = curves.iter().enumerate().map(series).collect();
        series.push(Series::level(
            format!("tolerance {tolerance:e}"),
            tolerance,
            decades,
        ));
        output::save(
            path,
            plot::filter_chart(&report.title, kind, decades, &series)?,
        )?;
        if output::is_stdout(path) {
            let notes = report.notes.into_iter().chain(in_words);
            notes.for_each(|note| output::warn(&note));
            return Ok(());
        }
        report.title += &format!(": the widest range of exponents within {tolerance:e}");
        report.columns = vec!["rule", "n", "min", "max"];
        for (k, curve) in curves.iter().enumerate() {
            let [min, max] = match curve.range {
                Some(range) => <[f64; 2]>::from(range).map(Value::from),
                None if bare => ["NaN"; 2].map(Value::from),
                None => [Value::Null, Value::Null],
            };
            report.rows.push(vec![rule(k), curve.n.into(), min, max]);
        }
        report.notes.extend(in_words.filter(|_| bare));
        return report.print(&options.style);
    }

    report.columns = vec!["rule", "n", "exponent", "error"];
    let mut ranges: Vec<Value> = Vec::new();
    for (k, curve) in curves.iter().enumerate() {
        let row = |a: f64| {
            vec![
                rule(k),
                curve.n.into(),
                a.into(),
                curve.filter.error(a).into(),
            ]
        };
        report
            .rows
            .extend(plot::log_steps(decades, ROWS_PER_DECADE).map(row));
        let (min, max) = curve.range.unzip();
        ranges.push(json!({ "rule": curve.rule, "n": curve.n, "min": min, "max": max }));
    }
    report.notes.extend(in_words);
    report.fields.push(("ranges", ranges.into()));
    report.print(&options.style)
}

fn curves(options: &Options, kind: Kind, notes: &mut Vec<String>) -> Result<Vec<Curve>> {
    let mut curves = Vec::new();
    for &n in &options.n {
        let own = match options.element {
            Some(element) => element.shells(n, options.ecp)?.iter().collect(),
            None => multiexp::try_rule(n)?
                .try_radial(options.scale)?
                .iter()
                .collect(),
        };
        let mut grids = vec![("MultiExp".to_owned(), own)];
        for peer in Peer::ALL.iter().filter(|_| options.compare) {
            match peer.grid(n, options.scale) {
                Ok(grid) => grids.push((peer.to_string(), grid)),
                Err(error) => notes.push(format!("{peer} is left out: {error}")),
            }
        }
        for (rule, grid) in grids {
            let filter = Filter::new(kind, grid)?;
            let range = filter.widest_range(options.tolerance)?;
            curves.push(Curve {
                rule,
                n,
                filter,
                range,
            });
        }
    }
    Ok(curves)
}

/// The powers of ten between which all that matters of the curves happens.
fn decades(curves: &[Curve]) -> Result<(i32, i32)> {
    let mut ranges: Vec<(f64, f64)> = curves.iter().filter_map(|curve| curve.range).collect();
    for curve in curves.iter().filter(|curve| curve.rule == "MultiExp") {
        ranges.extend(curve.filter.widest_range(SHOWN_ERROR)?);
    }
    let low = ranges.iter().fold(f64::MAX, |low, &(min, _)| min.min(low));
    let high = ranges.iter().fold(0.0, |high, &(_, max)| max.max(high));
    Ok((
        (low.log10() - MARGIN).floor() as i32,
        (high.log10() + MARGIN).ceil() as i32,
    ))
}
