//! The commands that print or write, as a user runs them.

mod common;

use std::path::Path;
use std::process::{Command, Stdio};
use std::{fs, io};

use common::multiexp;
use multiexp_generator::Weight;
use serde_json::Value;

/// The two columns, which all three formats must agree on.
fn pairs(line: &str, [first, second]: [&str; 2], input: &str) -> Vec<(f64, f64)> {
    let print = |format: &str| {
        let run = multiexp(&format!("{line} {format}"), input).expect(0, "");
        assert_eq!(run.stderr, "");
        run.stdout
    };
    let parse = |text: String, separator: char| -> Vec<(f64, f64)> {
        let lines = text
            .lines()
            .filter(|line| separator == ',' || !line.starts_with('#'));
        let mut rows = lines.map(|line| {
            line.split_once(separator)
                .map(|(a, b)| (a, b.trim()))
                .unwrap()
        });
        assert_eq!(rows.next(), Some((first, second)));
        rows.map(|(a, b)| (a.parse().unwrap(), b.parse().unwrap()))
            .collect()
    };
    let csv = parse(print("--format csv"), ',');
    assert_eq!(parse(print(""), ' '), csv);
    let json: Value = serde_json::from_str(&print("--format json")).unwrap();
    let column = |name: &str| serde_json::from_value::<Vec<f64>>(json[name].clone()).unwrap();
    assert!(
        column(first)
            .into_iter()
            .zip(column(second))
            .eq(csv.iter().copied())
    );
    csv
}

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
        ("U", 92),
        ("og", 118),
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
    for name in ["0", "119", "Xx", "-1", "8.0"] {
        multiexp(&format!("radial 30 --element {name}"), "").expect(2, "Z from 1 to 118");
    }
}

#[test]
fn each_family_gets_its_parameters() {
    let cases = [
        (
            "log-power 9 --exponent -0.5 --power 1",
            Weight::log_power(-0.5, 1.0),
        ),
        ("rys 9 --t 12.5", Weight::rys(12.5)),
        ("maxwell 9", Weight::maxwell(0.0)),
        ("maxwell 9 --exponent 2", Weight::maxwell(2.0)),
        ("laguerre 9 --exponent -9e-1", Weight::laguerre(-0.9)),
        ("legendre 9", Ok(Weight::legendre())),
    ];
    for (line, weight) in cases {
        let rule = weight.unwrap().rule(9).unwrap();
        assert!(
            rule.iter()
                .eq(pairs(&format!("gauss {line}"), ["x", "w"], "")),
            "{line}"
        );
    }
    // Another discretisation than that of the tables, and the same bits.
    assert!(
        multiexp::rule(200)
            .iter()
            .eq(pairs("gauss log-power 200", ["x", "w"], ""))
    );
}

#[test]
fn a_printed_rule_can_be_boosted() {
    let larger = multiexp("rule 100", "").stdout;
    let boosted = pairs("gauss discrete 23 --points -", ["x", "w"], &larger);
    assert_eq!(boosted.len(), 23);
    for (boosted, (x, w)) in boosted.into_iter().zip(multiexp::rule(23).iter()) {
        assert!((boosted.0 / x - 1.0).abs() < 1e-15 && (boosted.1 / w - 1.0).abs() < 1e-14);
    }
    multiexp("gauss discrete 101 --points -", &larger).expect(2, "the measure has 100");
    multiexp("gauss discrete 1 --points -", "0 1\n1 -2\n")
        .expect(2, "line 2: the weight -2.0 is negative");
    multiexp("gauss discrete 1 --points -", "n x w\n1 0 1\n2 0 1\n2 1 1")
        .expect(2, "holds 2 rules");
}

#[test]
fn bad_usage_exits_2_and_gives_the_range() {
    let cases = [
        ("rule 0", "from 1 to 1000"),
        ("rule -3", "from 1 to 1000"),
        ("rule 1001", "from 1 to 1000"),
        ("radial 5", "--scale"),
        ("radial 5 --scale 1 --element H", "cannot be used with"),
        ("radial 5 --scale -1", "finite and positive"),
        ("radial 5 --scale nan", "finite and positive"),
        ("radial 5 --scale 1e200", "1e-96 to 1e101"),
        ("gauss legendre 10001", "from 1 to 10000"),
        ("gauss laguerre 5 --exponent -1", "from -0.9 to 20"),
        ("gauss laguerre 200", "underflow"),
        ("gauss discrete 2 --points missing.txt", "missing.txt"),
        ("export --format c --n 9-3 --out x.h", "must ascend"),
        (
            "export --format c --n 1-99999999999 --out x.h",
            "from 1 to 1000",
        ),
        ("export --format c --n 3, --out x.h", "from 1 to 1000"),
        (
            "export --format c --n 3 --out missing/x.h",
            "folder does not exist",
        ),
        ("check - --tolerance -1", "not negative"),
        ("filter 5 --kind slater --tolerance 0", "above 0"),
        ("filter 5 --kind slater --out x.png", ".svg"),
        ("filter 1 2 3 --kind slater --compare", "the limit is 16"),
        ("fit --gaussian 2 1 --tolerance 1e-3", "greatest exponent"),
        ("fit --slater -1 1 --tolerance 1e-3", "least exponent"),
        (
            "fit --slater 1 2 --slater 1 2 --tolerance 1e-3",
            "multiple times",
        ),
    ];
    for (line, message) in cases {
        assert_eq!(multiexp(line, "").expect(2, message).stdout, "");
    }
}

#[test]
fn fit_answers_or_exits_1_with_what_can_be_reached() {
    let run = multiexp("fit --gaussian 0.02 200 --tolerance 1e-8 --format csv", "")
        .expect(0, "n,scale,error\n");
    let cells: Vec<f64> = run
        .stdout
        .lines()
        .nth(1)
        .unwrap()
        .split(',')
        .map(|cell| cell.parse().unwrap())
        .collect();
    let grid = multiexp::rule(cells[0] as usize).radial(cells[1]);
    let exact = std::f64::consts::PI.sqrt() / 4.0 * 0.02_f64.powf(-1.5);
    assert!(
        (grid.integrate(|r| (-0.02 * r * r).exp()) / exact - 1.0).abs() <= cells[2]
            && cells[2] <= 1e-8
    );

    let run =
        multiexp("fit --slater 1e-3 1e3 --tolerance 1e-10", "").expect(1, "n = 1000 with R =");
    assert!(run.stdout.is_empty() && run.stderr.contains("MAX / MIN is at most"));
}

#[test]
fn filter_prints_the_curve_and_the_widest_range() {
    let json = |line: &str| {
        serde_json::from_str::<Value>(&multiexp(line, "").expect(0, "").stdout).unwrap()
    };
    let report = json("filter 100 --kind gaussian --scale 2 --format json");
    let grid = multiexp::rule(100).radial(2.0);
    let delta = |beta: &Value| {
        let beta = beta.as_f64().unwrap();
        grid.integrate(|r| (-beta * r * r).exp()) * 4.0 * beta.powf(1.5)
            / std::f64::consts::PI.sqrt()
            - 1.0
    };
    for (beta, error) in report["exponent"]
        .as_array()
        .unwrap()
        .iter()
        .zip(report["error"].as_array().unwrap())
    {
        assert!((delta(beta) - error.as_f64().unwrap()).abs() < 3e-15);
    }
    for end in ["min", "max"] {
        assert!((delta(&report["ranges"][0][end]).abs() / 1e-8 - 1.0).abs() < 1e-5);
    }
    multiexp("filter 1 --kind slater", "").expect(0, "over no range");
    multiexp("filter 300 --kind slater --compare", "").expect(0, "Gauss-Laguerre is left out");
}

#[test]
fn filter_plots_multiexp_with_its_seven_peers() {
    let run = multiexp(
        "filter 50 --kind slater --compare --out peers.svg --format csv",
        "",
    )
    .expect(0, "rule,n,min,max\n");
    let svg = fs::read_to_string(Path::new(env!("CARGO_TARGET_TMPDIR")).join("peers.svg")).unwrap();
    let rules: Vec<&str> = run
        .stdout
        .lines()
        .skip(1)
        .map(|line| line.split(',').next().unwrap())
        .collect();
    assert_eq!(rules.len(), 8);
    assert!(
        rules
            .iter()
            .all(|rule| svg.contains(&format!("{rule}, n = 50")))
            && svg.trim_end().ends_with("</svg>")
    );
}

#[test]
fn every_command_has_help_with_an_example_and_a_completion() {
    let script = multiexp("completions bash", "")
        .expect(0, "--element")
        .stdout;
    for command in [
        "rule",
        "radial",
        "gauss",
        "export",
        "check",
        "filter",
        "fit",
        "completions",
    ] {
        multiexp(&format!("{command} --help"), "").expect(0, &format!("multiexp {command} "));
        assert!(script.contains(command));
    }
    multiexp("completions fish", "").expect(0, "complete -c multiexp");
}

#[test]
fn a_closed_pipe_is_quiet() {
    for line in ["rule 1000", "gauss legendre 5", "completions zsh", "--help"] {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        let mut command = Command::new(env!("CARGO_BIN_EXE_multiexp"));
        let output = command
            .args(line.split(' '))
            .stdout(writer)
            .stderr(Stdio::piped())
            .output()
            .unwrap();
        assert_eq!(
            (output.status.code(), &output.stderr[..]),
            (Some(0), &b""[..]),
            "{line}"
        );
    }
}

#[cfg(unix)]
#[test]
fn a_failed_export_leaves_the_old_file_whole() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("old.csv"), "old").unwrap();
    let script =
        r#"trap '' XFSZ; ulimit -f 8; exec "$0" export --format csv --n 1000 --out old.csv"#;
    let mut shell = Command::new("sh");
    let output = shell
        .args(["-c", script, env!("CARGO_BIN_EXE_multiexp")])
        .current_dir(&folder)
        .output();
    assert_eq!(output.unwrap().status.code(), Some(2));
    assert_eq!(fs::read(folder.path().join("old.csv")).unwrap(), b"old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}
