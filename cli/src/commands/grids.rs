//! `multiexp rule` and `multiexp radial`.

use anyhow::Result;

use crate::output::{Report, Style};
use crate::{arguments, element};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  multiexp rule 23 --format csv")]
pub struct RuleOptions {
    /// The number of points, 1 to 1000
    #[arg(value_parser = arguments::size)]
    n: usize,
    #[command(flatten)]
    style: Style,
}

pub fn rule(&RuleOptions { n, ref style }: &RuleOptions) -> Result<()> {
    let title =
        format!("MultiExp, n = {n}: the integral of ln(x)^2 f(x) over [0, 1] is the sum of w f(x)");
    let mut report = Report::pairs(title, ["x", "w"], multiexp::try_rule(n)?.iter());
    report.fields = vec![("n", n.into())];
    report.print(style)
}

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("size").required(true), after_help = "\
Examples:
  multiexp radial 50 --scale 1.3
  multiexp radial 75 --element O --format json")]
pub struct RadialOptions {
    /// The number of points, 1 to 1000
    #[arg(value_parser = arguments::size)]
    n: usize,
    /// The scale R
    #[arg(long, value_name = "R", group = "size")]
    scale: Option<f64>,
    /// Use the recommended scale, in bohr, for this element: a symbol or Z
    #[arg(long, value_name = "SYMBOL_OR_Z", group = "size", value_parser = element::parse)]
    element: Option<u32>,
    #[command(flatten)]
    style: Style,
}

pub fn radial(options: &RadialOptions) -> Result<()> {
    let n = options.n;
    let scale = match options.element {
        Some(z) => multiexp::recommended_scale(z, n)?,
        None => options.scale.expect("clap requires one of the two"),
    };
    let grid = multiexp::try_rule(n)?.try_radial(scale)?;
    let title = format!(
        "MultiExp, n = {n}, R = {scale:?}: the integral of r^2 f(r) is the sum of u f(r); no 4 pi"
    );
    let mut report = Report::pairs(title, ["r", "u"], grid.iter());
    report.fields = vec![("n", n.into()), ("scale", scale.into())];
    report.print(&options.style)
}
