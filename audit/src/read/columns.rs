//! Which columns are the nodes and the weights.

use anyhow::{Result, bail, ensure};

use super::cells::quoted;
use super::choice::{ADVICE, Choice};
use super::header::Header;
use super::role::Role;
use super::table::{Holds, Origin};

/// Positions in a row, from 0.
pub(super) struct Columns {
    pub(super) x: usize,
    pub(super) w: usize,
    /// It must count the rows, or give the size of each row's rule.
    pub(super) size: Option<usize>,
    pub(super) index: Option<usize>,
    /// No header names both x and w, so a column of sizes must prove to be one, or an index.
    pub(super) assumed: bool,
}

impl Columns {
    /// For the rows from `line` on.
    pub(super) fn new(header: &Header, line: u32, choice: &Choice) -> Result<Self> {
        let (titles, roles) = (&header.titles, &header.roles);
        let width = roles.len();
        for (chosen, role, option) in [(&choice.x, Role::Node, 'x'), (&choice.w, Role::Weight, 'w')]
        {
            ensure!(
                chosen.is_none() || roles.contains(&role),
                "line {line}: --{option}-column must name a column of its own, by its title or \
                 from 1 to {width}"
            );
        }
        let first = |role: Role| roles.iter().position(|&own| own == role);
        let only = |preferred: &[Role]| -> Result<Option<usize>> {
            let Some(j) = preferred.iter().find_map(|&role| first(role)) else {
                return Ok(None);
            };
            if let Some(k) = (j + 1..width).find(|&k| roles[k] == roles[j]) {
                bail!(
                    "the header above line {line} has two columns alike, {} and {}; {ADVICE}",
                    quoted(titles[j]),
                    quoted(titles[k])
                );
            }
            Ok(Some(j))
        };
        let w = only(&[Role::Weight, Role::RadialWeight, Role::Probability])?;
        let x = match w.map(|j| roles[j]) {
            Some(Role::RadialWeight) => only(&[Role::Radius, Role::Node])?,
            _ => only(&[Role::Node, Role::Radius])?,
        };
        if let (Some(x), Some(w)) = (x, w) {
            return Ok(Self {
                x,
                w,
                size: only(&[Role::Size])?,
                index: first(Role::Index),
                assumed: false,
            });
        }

        // What is left to assume is x and w in the last two columns, after n, i or both.
        let Some(leading) = width.checked_sub(2) else {
            bail!("line {line}: a table needs two columns, x and w");
        };
        ensure!(
            !roles[leading..].contains(&Role::Index) || choice.is_made(),
            "the header above line {line} names an index, and not both x and w; {ADVICE}"
        );
        let swapped = x == Some(leading + 1) || w == Some(leading);
        let counts = |j: usize| match roles[j] {
            _ if header.may_be_variable(j) => !swapped && (x.or(w).is_some() || leading == 2),
            Role::Other => titles[j].is_empty(),
            role => matches!(role, Role::Index | Role::Size),
        };
        let (x_column, w_column) = (
            leading + usize::from(swapped),
            leading + usize::from(!swapped),
        );
        let derived = |j: usize| roles[j] == Role::Derived;
        let derived = derived(w_column) || (leading > 0 && derived(x_column));
        if leading > 2 || !(0..leading).all(counts) || derived {
            let remedy = match titles.iter().all(|title| title.is_empty()) {
                true => "add a header such as \"i x w\", or",
                false => "the header does not name both, so",
            };
            bail!(
                "line {line}: of {width} columns it is not clear which are x and w; {remedy} {ADVICE}"
            );
        }
        let (size, index) = match leading {
            0 => (None, None),
            1 if header.starts_with_index() => (None, Some(0)),
            _ => (Some(0), (leading > 1).then_some(1)),
        };
        Ok(Self {
            x: x_column,
            w: w_column,
            size,
            index,
            assumed: true,
        })
    }

    pub(super) fn origin(&self, header: &Header) -> Origin {
        Origin {
            x: header.describe(self.x),
            w: header.describe(self.w),
            named: header.named().next().is_some(),
            holds: match header.roles[self.w] {
                _ if self.size.is_some() => Holds::Rules,
                Role::RadialWeight => Holds::Shells,
                _ => Holds::Points,
            },
        }
    }
}
