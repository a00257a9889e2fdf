//! Table I: the tables in use today. The project holds no copy of them.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use multiexp_cli::read::{self, Number};

use crate::recipe::{self, Deviation, Pairs, Rules};

/// For each size, how far its digits were rounded, and the rule.
pub type Published = BTreeMap<usize, (f64, Pairs)>;

/// Of tables with the same size, keeps the one with more digits.
pub fn load(folder: &Path) -> Result<Published> {
    let mut published = Published::new();
    for entry in std::fs::read_dir(folder).with_context(|| folder.display().to_string())? {
        let path = entry?.path();
        if !path
            .file_name()
            .is_some_and(|name| name.to_string_lossy().starts_with("gill_chien"))
        {
            continue;
        }
        for mut table in read::tables(&path).with_context(|| path.display().to_string())? {
            let n = table.rows.len();
            ensure!(
                n <= 50,
                "{}: Gill and Chien's tables end at N = 50, not {n}",
                path.display()
            );
            table.rows.sort_by(|a, b| a.x.value.total_cmp(&b.x.value));
            let weights: Vec<Number> = table.rows.iter().map(|row| row.w).collect();
            let rounding = Number::rounding(&weights)(0.1);
            if published.get(&n).is_none_or(|known| rounding < known.0) {
                published.insert(
                    n,
                    (
                        rounding,
                        table
                            .rows
                            .iter()
                            .map(|row| (row.x.value, row.w.value))
                            .collect(),
                    ),
                );
            }
        }
    }
    ensure!(
        !published.is_empty(),
        "{} has no file whose name starts with gill_chien",
        folder.display()
    );
    Ok(published)
}

pub fn compare(published: &Published, ours: &Rules) {
    if published.is_empty() {
        println!("  skipped, here and in the figures: no --tables FOLDER was given");
    }
    for (&n, (rounding, rule)) in published {
        let (recipe, truth) = (
            Deviation::between(rule, &ours[&n]),
            Deviation::between(rule, &recipe::truth(n)),
        );
        println!(
            "  N = {n:2}, rounded by {rounding:.0e}: from the recipe {:.1e} and {:.1e}, from the truth {:.1e} and {:.1e}",
            recipe.nodes.0, recipe.weights.0, truth.nodes.0, truth.weights.0
        );
    }
}

/// Those with the 15 decimals that the paper worked with; coarser ones would hide the faults.
pub fn precise(published: Published) -> Rules {
    let kept = published
        .into_iter()
        .filter(|(_, (rounding, _))| *rounding < 1e-15);
    kept.map(|(n, (_, rule))| (n, rule)).collect()
}
