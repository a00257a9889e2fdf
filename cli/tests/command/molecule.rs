//! `multiexp grid`. `tests/python/test_molecular.py` holds its files to Python's arrays,
//! and `xyz.rs` tries its reader.

use std::process::Command;
use std::{fs, io};

use crate::run::multiexp;

const WATER: &str = "3\nwater\nO 0 0 0.125\nH 0 0.75 -0.5\nH 0 -0.75 -0.5\n";

fn grid(flags: &str, input: impl AsRef<[u8]>) -> String {
    let run = multiexp(&format!("grid - --level 1 {flags}"), input).expect(0, "");
    assert_eq!(run.stderr, "");
    run.stdout
}

#[test]
fn the_grid_is_in_bohr_and_integrates_a_gaussian() {
    let mut sums = Vec::new();
    for flags in ["", "--partition Stratmann", "--ecp o,Au", "--partition lko"] {
        let text = grid(flags, WATER);
        let (header, rows) = text.split_once('\n').unwrap();
        assert_eq!(header, "x,y,z,w,atom");
        assert_eq!(grid(&format!("{flags} --no-header"), WATER), rows);
        let row = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect();
        let rows: Vec<Vec<f64>> = rows.lines().map(row).collect();
        assert!(rows.is_sorted_by_key(|row| row[4]) && rows.last().unwrap()[4] == 2.0);
        // The first point of an atom is next to its nucleus.
        let second = rows.iter().find(|row| row[4] == 1.0).unwrap();
        assert!((second[1] - 1.417).abs() < 0.1, "{second:?}");
        let term = |row: &Vec<f64>| row[3] * f64::exp(-row[..3].iter().map(|x| x * x).sum::<f64>());
        let sum = rows.iter().map(term).sum::<f64>() / std::f64::consts::PI.powf(1.5);
        assert!((sum - 1.0).abs() < 1e-2, "{flags}: {sum}");
        sums.push(sum);
    }
    assert_ne!(sums[0], sums[1]);
}

#[test]
fn it_reads_other_encodings_and_obeys_its_options() {
    let expected = grid("", WATER);
    let units = || "\u{feff}".encode_utf16().chain(WATER.encode_utf16());
    let windows = WATER.replace('\n', "\r\n").replace("water", "in ?");
    let windows = windows
        .bytes()
        .map(|byte| if byte == b'?' { 0xc5 } else { byte });
    let swapped = "3\n\n0 0 0.125 1\n0 0.75 -0.5 2\n0 -0.75 -0.5 2\n";
    for (flags, bytes) in [
        (
            "",
            units()
                .skip(1)
                .flat_map(u16::to_le_bytes)
                .collect::<Vec<u8>>(),
        ),
        ("", units().flat_map(u16::to_be_bytes).collect()),
        ("", windows.collect()),
        ("", format!("\u{feff}{}", WATER.replace('\n', "\r")).into()),
        ("--unit Angstrom", WATER.replacen('3', "3 bohr", 1).into()),
        ("--columns 4,1,2,3 --label 1=O,2=h", swapped.into()),
    ] {
        assert!(grid(flags, &bytes) == expected, "{flags}: {bytes:?}");
    }
    let dummy = WATER.replace("3\nwater", "4\n\nX 0 0 0.125");
    let run =
        multiexp("grid - --level 1", dummy).expect(0, "note: standard input: line 3: a dummy");
    assert!(run.stdout == expected);
    multiexp("grid - --level 1 --unit bohr", WATER)
        .expect(0, "warning: standard input: lines 3 and");
}

#[test]
fn a_refusal_names_the_line_or_the_option() {
    let changed = |old, new| WATER.replacen(old, new, 1);
    let cell = |lattice: &str| WATER.replace("water", &format!("Lattice=\"{lattice}\""));
    let many = (0..10_001).map(|k| format!("He {} {} 0\n", k % 100 * 3, k / 100 * 3));
    let many = format!("10001\n\n{}", many.collect::<String>());
    for (flags, input, message) in [
        (
            "",
            changed("O", "Zz"),
            "standard input: line 3: \"Zz\": no such element",
        ),
        (
            "",
            changed("0.125", "1e7"),
            "line 3: atom 0: a coordinate must be finite, and within",
        ),
        (
            "",
            changed("-0.75", "0.75"),
            "lines 4 and 5: atoms 1 and 2 are coincident",
        ),
        ("", many, "give --partition lko"),
        (
            "--partition lko",
            changed("3", "100001"),
            "from 1 to 100000 atoms",
        ),
        (
            "--periodic",
            cell("9 0 0 0 1.5 0 0 0 9"),
            "lines 4 and 5: atom 2 is coincident with a periodic",
        ),
        ("--periodic", cell("9 0 0 9 0 0 0 0 9"), "singular"),
        (
            "--periodic --partition becke",
            cell("9 9 9"),
            "needs the partition",
        ),
        ("--level 6", WATER.into(), "from 1 to 5"),
        ("--unit inch", WATER.into(), "angstrom, bohr, nm or pm"),
        ("--label O", WATER.into(), "as in CA=C"),
        ("--columns 1,2,3,3", WATER.into(), "four different columns"),
        (
            "--format npz --no-header",
            WATER.into(),
            "--no-header is for CSV",
        ),
    ] {
        assert_eq!(
            multiexp(&format!("grid - {flags}"), input)
                .expect(2, message)
                .stdout,
            ""
        );
    }
    multiexp("grid missing.xyz", "").expect(2, "missing.xyz");
}

#[test]
fn the_weights_of_a_cell_sum_to_its_volume() {
    let diamond = "2\nLattice=\"0 1.78 1.78 1.78 0 1.78 1.78 1.78 0\"\nC 0 0 0\nC 0.89 0.89 0.89";
    let weight = |line: &str| line.split(',').nth(3).unwrap().parse::<f64>().unwrap();
    for (unit, bohr, text) in [
        ("angstrom", 0.529_177_210_903_f64, diamond.to_owned()),
        (
            "pm",
            0.529_177_210_903,
            diamond.replace("1.78", "178").replace("0.89", "89"),
        ),
    ] {
        let rows = grid(&format!("--periodic --no-header --unit {unit}"), text);
        let ratio = rows.lines().map(weight).sum::<f64>() / (2.0 * (1.78 / bohr).powi(3));
        assert!((ratio - 1.0).abs() < 0.02, "{unit}: {ratio}");
    }
}

#[test]
fn an_extrapolated_element_gets_a_note() {
    multiexp("grid - --level 1", "1\n\nU 0 0 0").expect(0, "Fr to Og are extrapolated");
}

#[test]
fn a_file_is_replaced_only_by_a_whole_grid() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("grid.csv");
    let flags = format!("--out {}", file.display());
    assert_eq!(grid(&flags, WATER), "");
    multiexp(&format!("grid - {flags}"), WATER.repeat(2)).expect(2, "frame");
    assert!(fs::read_to_string(&file).unwrap() == grid("", WATER));
    #[cfg(target_os = "linux")]
    multiexp("grid - --out /dev/full", WATER).expect(2, "No space left");
}

#[test]
fn the_ending_of_another_format_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["g.npy", "g.H5", "g.json", "g.csv.gz"] {
        let flags = format!("--out {}", folder.path().join(name).display());
        multiexp(&format!("grid - {flags}"), WATER).expect(2, "the formats are csv and npz");
        assert!(!folder.path().join(name).exists());
    }
    grid(
        &format!(
            "--format csv --out {}",
            folder.path().join("g.npy").display()
        ),
        WATER,
    );
}

/// Reads it from the start, as a reader of a stream does, and checks each sum.
#[test]
fn each_array_of_an_npz_has_its_size_before_it() {
    let folder = tempfile::tempdir().unwrap();
    let (input, file) = (folder.path().join("in.xyz"), folder.path().join("g.npz"));
    fs::write(&input, WATER).unwrap();
    grid(&format!("--out {}", file.display()), WATER);
    let mut command = Command::new(env!("CARGO_BIN_EXE_multiexp"));
    command.args(["grid", "--level", "1", "--format", "npz"]);
    let piped = command.arg(input).output().unwrap().stdout;
    assert!(piped == fs::read(file).unwrap());

    let (points, mut rest) = (
        grid("--no-header", WATER).lines().count() as u64,
        &piped[..],
    );
    for (name, bytes) in [("w.npy", 8), ("xyz.npy", 24), ("atom.npy", 8)] {
        let mut entry = zip::read::read_zipfile_from_stream(&mut rest)
            .unwrap()
            .unwrap();
        assert_eq!((entry.name(), entry.size()), (name, 128 + points * bytes));
        assert_eq!(io::copy(&mut entry, &mut io::sink()).unwrap(), entry.size());
    }
}

#[cfg(unix)]
#[test]
fn the_input_is_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::write(path("a.xyz"), WATER).unwrap();
    fs::hard_link(path("a.xyz"), path("hard.csv")).unwrap();
    std::os::unix::fs::symlink("a.xyz", path("soft.csv")).unwrap();
    for line in [
        "a.xyz --out ./a.xyz",
        "a.xyz --out hard.csv",
        "a.xyz --out soft.csv",
        "soft.csv --out a.xyz",
        "- --out a.xyz < a.xyz",
        "a.xyz >> a.xyz",
    ] {
        let mut shell = Command::new("sh");
        shell.args([
            "-c",
            &format!("\"$0\" grid {line}"),
            env!("CARGO_BIN_EXE_multiexp"),
        ]);
        let stderr = shell.current_dir(folder.path()).output().unwrap().stderr;
        assert!(
            String::from_utf8_lossy(&stderr).contains("overwrite its own input"),
            "{line}"
        );
        assert_eq!(fs::read_to_string(path("a.xyz")).unwrap(), WATER);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_leaves_only_the_old_file() {
    use std::os::unix::process::ExitStatusExt;
    use std::time::{Duration, Instant};

    let folder = tempfile::tempdir().unwrap();
    let atoms =
        (0..1000).map(|k| format!("Ne {} {} {}\n", k % 10 * 3, k / 10 % 10 * 3, k / 100 * 3));
    fs::write(
        folder.path().join("a.xyz"),
        format!("1000\n\n{}", atoms.collect::<String>()),
    )
    .unwrap();
    fs::write(folder.path().join("g.csv"), "old").unwrap();
    let files = || fs::read_dir(folder.path()).unwrap().count();
    // An ignored signal stays so, as under nohup.
    for (ignored, signals, fatal) in [
        ("", "TERM", 15),
        ("", "USR2", 12),
        ("trap '' HUP;", "HUP TERM", 15),
    ] {
        let script = format!("{ignored} exec \"$0\" grid a.xyz --out g.csv");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_multiexp")]);
        let mut child = shell.current_dir(folder.path()).spawn().unwrap();
        let start = Instant::now();
        while files() < 3 {
            assert!(
                start.elapsed() < Duration::from_secs(60),
                "the write never starts"
            );
            std::thread::sleep(Duration::from_millis(2));
        }
        let kill = format!(
            "for signal in {signals}; do kill -$signal {}; done",
            child.id()
        );
        assert!(
            Command::new("sh")
                .args(["-c", &kill])
                .status()
                .unwrap()
                .success()
        );
        assert_eq!((child.wait().unwrap().signal(), files()), (Some(fatal), 2));
        assert_eq!(
            fs::read_to_string(folder.path().join("g.csv")).unwrap(),
            "old"
        );
    }
}
