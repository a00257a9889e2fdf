//! Its command lines still work, and the files that it read or wrote still open.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use serde_json::Value;

const WATER: &str = "3\nwater\nO 0 0 0.125\nH 0 0.75 -0.5\nH 0 -0.75 -0.5\n";

fn stored(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests/command/release_ec40882/files", name].iter().collect()
}

fn multiexp(line: &str, input: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_multiexp"));
    command.args(line.split(' ')).current_dir(stored(""));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A refusal may come before the input is read.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    child.wait_with_output().unwrap()
}

#[track_caller]
fn stdout(line: &str, input: &str) -> String {
    let output = multiexp(line, input);
    assert!(output.status.success(), "{line}: {input}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn rows(text: &str, separator: char) -> Vec<Vec<f64>> {
    text.lines().map(|line| line.split(separator).map(|cell| cell.parse().unwrap()).collect()).collect()
}

#[test]
fn a_pruned_grid_keeps_its_columns_and_fields() {
    let old: Value = fs::read_to_string(stored("pruned.json")).unwrap().parse().unwrap();
    let new: Value = stdout("pruned --element O --level 1 --format json", "").parse().unwrap();
    for (key, value) in old.as_object().unwrap() {
        match key.as_str() {
            "r" | "u" | "points" => assert_eq!(new[key].as_array().unwrap().len(), new["n"]),
            "n" | "total_points" => assert!(new[key].is_u64()),
            _ => assert_eq!(&new[key], value, "{key}"),
        }
    }
    assert!(stdout("pruned --element o --format csv", "").starts_with("r,u,points\n"));
    assert!(stdout("pruned --element 79 --ecp --plain --format csv", "").starts_with("r,dr,points\n"));
    let shells = rows(&stdout("pruned --element H --level 4 --no-header", ""), ' ');
    assert!((shells.iter().map(|row| 4.0 * row[1] * f64::exp(-2.0 * row[0])).sum::<f64>() - 1.0).abs() < 1e-4);

    let total: f64 = old["u"].as_array().unwrap().iter().filter_map(Value::as_f64).sum();
    for name in ["pruned.txt", "pruned.csv"] {
        let rule: Value = stdout(&format!("gauss discrete 1 --points {name} --format json"), "").parse().unwrap();
        assert!(rule["points"] == old["n"] && (rule["w"][0].as_f64().unwrap() / total - 1.0).abs() < 1e-14, "{name}");
    }
}

#[test]
fn a_molecules_grid_keeps_its_columns_order_and_zeros() {
    let size = |flags: &str| stdout(&format!("pruned --element H --level 1 --format json{flags}"), "").parse::<Value>().unwrap()["total_points"].clone();
    for (flags, ecp) in [("--partition becke --out -", ""), ("--partition Stratmann --ecp Au,h --format csv", " --ecp")] {
        let text = stdout(&format!("grid hydrogen.xyz --level 1 {flags}"), "");
        let points = rows(text.strip_prefix("x,y,z,w,atom\n").unwrap(), ',');
        assert!(points.len() / 2 == size(ecp) && points.is_sorted_by_key(|row| row[4]) && points.last().unwrap()[4] == 1.0);
        // About the second nucleus, in bohr.
        let term = |row: &Vec<f64>| row[3] * f64::exp(-row[0].powi(2) - row[1].powi(2) - (row[2] - 1.398_397).powi(2));
        assert!((points.iter().map(term).sum::<f64>() / std::f64::consts::PI.powf(1.5) - 1.0).abs() < 2e-3, "{flags}");
    }
    assert!(multiexp("grid hydrogen.xyz --level 1 --format npz", "").stdout.starts_with(b"PK\x03\x04"));

    let folder = tempfile::tempdir().unwrap();
    for (name, start) in [("grid.csv", "x,y,z"), ("grid.txt", "x,y,z"), ("grid.dat", "x,y,z"), ("grid", "x,y,z"), ("grid.NPZ", "PK")] {
        let file = folder.path().join(name);
        stdout(&format!("grid hydrogen.xyz --level 1 --out {}", file.display()), "");
        assert!(fs::read(file).unwrap().starts_with(start.as_bytes()), "{name}");
    }
    for line in ["grid missing.xyz", "grid hydrogen.xyz --level 6", "grid pruned.csv", "pruned --element Xx", "export --format npz --pruned --out -"] {
        assert_eq!(multiexp(line, "").status.code(), Some(2), "{line}");
    }
}

#[test]
fn geometries_are_read_as_they_were() {
    let grid = |text: &str| stdout("grid - --level 1 --no-header", text);
    let expected = grid(WATER);
    for text in [
        WATER.replace("water", "Properties=species:S:1:pos:R:3:forces:R:3 pbc=\"F F F\"").replace("5\n", "5 1.0 2.0 3.0\n"),
        "3\nProperties=id:I:1:pos:R:3:Z:I:1\n1 0 0 0.125 8\n2 0 0.75 -0.5 1\n3 0 -0.75 -0.5 1\n".to_owned(),
        WATER.replace("water", "Lattice=\"9 0 0 0 9 0 0 0 9\" pbc=\"T T T\""),
        WATER.replace("water", "He 1 2 3").replace("5\n", "5 -0.8 # charge\n\n"),
        WATER.replace("water", "").replace('O', "8").replace('H', "1.0").replace('\n', "\r\n").replace(' ', "\t"),
        WATER.replace('O', "o1").replace('H', "D").replace(' ', ","),
        WATER.replacen('3', "3 atoms", 1).replace("0.125", "1.25D-01").replace('.', ","),
    ] {
        assert!(grid(&text) == expected, "{text}");
    }
    assert!(grid("2\n\nNA1 0 0 0\nCL 0 0 2.36") == grid("2\n\n11 0 0 0\n17 0 0 2.36"));
}
