//! The commands that print a MultiExp rule or grid.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::run::{multiexp, pairs};

#[test]
fn rule_and_radial_read_back_to_the_same_bits() {
    for n in [1, 1000] {
        let rule = multiexp::rule(n);
        assert!(rule.iter().eq(pairs(&format!("rule {n}"), ["x", "w"], "")));
        assert!(rule.radial(1.3).iter().eq(pairs(
            &format!("radial {n} --scale 1.3"),
            ["r", "u"],
            ""
        )));
    }
}

#[test]
fn an_element_is_a_symbol_in_any_case_or_a_number() {
    for (name, z) in [
        ("O", 8),
        ("o", 8),
        ("8", 8),
        ("bR", 35),
        ("Xe", 54),
        ("AU", 79),
        ("rn", 86),
    ] {
        let grid = multiexp::rule(30).radial(multiexp::recommended_scale(z, 30).unwrap());
        assert!(
            grid.iter().eq(pairs(
                &format!("radial 30 --element {name}"),
                ["r", "u"],
                ""
            )),
            "{name}"
        );
    }
    multiexp("radial 30 --element U", "").expect(0, "U (Z = 92)");
    multiexp("radial 30 --element og", "").expect(0, "Og (Z = 118)");
    for name in ["0", "119", "Xx", "-1", "8.5"] {
        multiexp(&format!("radial 30 --element {name}"), "").expect(2, "Z from 1 to 118");
    }
}

#[test]
fn shells_and_plain_weights_read_back_to_the_same_bits() {
    let rule = multiexp::rule(40);
    let (gold, ecp) = (rule.shells(79).unwrap(), rule.ecp_shells(79).unwrap());
    let printed = |line: &str, weight| pairs(line, ["r", weight], "");
    assert!(gold.iter().eq(printed("shells 40 --element Au", "u")));
    assert!(ecp.iter().eq(printed("shells 40 --element Au --ecp", "u")));
    assert!(
        gold.iter_plain()
            .eq(printed("shells 40 --element 79 --plain", "dr"))
    );
    assert!(
        rule.radial(2.0)
            .iter_plain()
            .eq(printed("radial 40 --scale 2 --plain", "dr"))
    );
}

#[test]
fn a_tolerance_chooses_the_number_of_shells() {
    let count = |flag| {
        pairs(
            &format!("shells --element I --tolerance 1e-6 {flag}"),
            ["r", "u"],
            "",
        )
        .len()
    };
    assert_eq!(Ok(count("")), multiexp::shell_count(53, 1e-6));
    assert_eq!(Ok(count("--ecp")), multiexp::ecp_shell_count(53, 1e-6));
    for tolerance in ["0", "-1", "nan", "inf", "9e-11"] {
        multiexp(&format!("shells --element O --tolerance {tolerance}"), "")
            .expect(2, "at least 1e-10");
    }
    multiexp("shells --element O", "").expect(2, "required");
    multiexp("shells 50 --element O --tolerance 1e-6", "").expect(2, "cannot be used with");
}

#[test]
fn the_element_is_named_and_an_extrapolated_grid_says_so_in_every_format() {
    for command in ["shells 5", "radial 5", "pruned"] {
        let radon = multiexp(&format!("{command} --element 86"), "").expect(0, "Rn (Z = 86)");
        assert!(!radon.stdout.contains("extrapolated"));
        for format in ["table", "csv", "json"] {
            multiexp(&format!("{command} --element 87 --format {format}"), "")
                .expect(0, "the grid of Fr is extrapolated");
        }
    }
}

#[test]
fn pruned_prints_each_shell_with_its_sphere() {
    let (oxygen, gold) = (multiexp::pruned(8, 3), multiexp::ecp_pruned(79, 5));
    let grids: [(_, _, Vec<_>); 2] = [
        (
            "--element O",
            "r,u,points",
            oxygen.unwrap().iter().collect(),
        ),
        (
            "--element 79 --level 5 --ecp --plain",
            "r,dr,points",
            gold.unwrap().iter_plain().collect(),
        ),
    ];
    for (flags, header, grid) in grids {
        let run = multiexp(&format!("pruned {flags} --format csv"), "").expect(0, "");
        assert_eq!(run.stdout.lines().next(), Some(header));
        let shell = |line: &str| {
            let [r, u, points] = line.split(',').collect::<Vec<_>>().try_into().unwrap();
            (
                r.parse().unwrap(),
                u.parse().unwrap(),
                points.parse().unwrap(),
            )
        };
        let rows: Vec<(f64, f64, usize)> = run.stdout.lines().skip(1).map(shell).collect();
        assert_eq!(rows, grid);
        let total: usize = grid.iter().map(|shell| shell.2).sum();
        multiexp(&format!("pruned {flags} --format json"), "")
            .expect(0, &format!("\"total_points\":{total},"));
    }
}

#[test]
fn an_export_with_the_pruned_grids_has_their_rules_and_those_asked_for() {
    let levels =
        |z| (1..=5).flat_map(move |l| [multiexp::pruned(z, l), multiexp::ecp_pruned(z, l)]);
    let grids = (1..=118).flat_map(levels).map(Result::unwrap);
    let mut needed: BTreeSet<usize> = grids.clone().map(|grid| grid.len()).collect();
    let spheres: BTreeSet<usize> = grids.flat_map(|grid| grid.angular_points()).collect();
    let spheres = format!("{spheres:?}").replace('{', " ").replace('}', ".");
    for (format, flag, more) in [("c", "", None), ("fortran", "--n 300", Some(300))] {
        let line = format!("export --format {format} --pruned {flag} --out -");
        let source = multiexp(&line, "").expect(0, &spheres).stdout;
        let report = multiexp("check - --tolerance 0 --format json", source).expect(0, "");
        let report: Value = report.stdout.parse().unwrap();
        let sizes: BTreeSet<usize> = serde_json::from_value(report["n"].clone()).unwrap();
        needed.extend(more);
        assert_eq!(sizes, needed);

        let line = format!("export --format {format} --n 5 --out -");
        assert!(!multiexp(&line, "").expect(0, "").stdout.contains("pruned"));
    }
}

#[test]
fn sg0_prints_each_shell_with_its_angular_points() {
    let sg0 = multiexp::sg0(16).unwrap();
    let grids: [(_, _, Vec<_>); 2] = [
        ("", "r,u,angular_points", sg0.radial().iter().collect()),
        (
            "--plain",
            "r,dr,angular_points",
            sg0.radial().iter_plain().collect(),
        ),
    ];
    for (flag, header, grid) in grids {
        let run = multiexp(&format!("sg0 --element S --format csv {flag}"), "").expect(0, header);
        let numbers = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect();
        let rows: Vec<Vec<f64>> = run.stdout.lines().skip(1).map(numbers).collect();
        let shells = grid.iter().zip(sg0.angular_points());
        let expected: Vec<_> = shells
            .map(|(&(r, u), &points)| [r, u, points as f64])
            .collect();
        assert_eq!(rows, expected);
    }
    multiexp("sg0 --element Br", "").expect(2, "H, Li to F and Na to Cl, but not Br");
}
