//! The table reader: every way of saving gives the same numbers, or names the line.

use rand::prelude::*;

use super::{Choice, Input, Table};

fn read(bytes: impl AsRef<[u8]>, choice: &Choice) -> Result<Vec<Vec<(f64, f64)>>, String> {
    let tables = Input::new(bytes.as_ref().to_vec()).and_then(|input| input.tables(choice));
    let pairs = |table: &Table| {
        table
            .rows
            .iter()
            .map(|row| (row.x.value, row.w.value))
            .collect()
    };
    Ok(tables
        .map_err(|error| format!("{error:#}"))?
        .0
        .iter()
        .map(pairs)
        .collect())
}

fn pairs(bytes: impl AsRef<[u8]>) -> Result<Vec<(f64, f64)>, String> {
    read(bytes, &Choice::default()).map(|tables| tables.concat())
}

/// With the texts of the two options, of which an empty one is left out.
fn chosen(bytes: impl AsRef<[u8]>, x: &str, w: &str) -> Result<Vec<(f64, f64)>, String> {
    let [x, w] = [x, w].map(|text| Some(text).filter(|text| !text.is_empty()));
    read(bytes, &Choice::new(x, w)).map(|tables| tables.concat())
}

#[test]
fn tables_as_people_save_them() {
    let tables = [
        "0.25 1.5\n0.5 2e-103",
        "2\n  .25D0\t+1.5d+00 ! first\n\n  5.0Q-1   0.2-102\n\u{1a}",
        "0.25_dp, 1.5_dp, &\n0.5_dp, 2e-103_dp",
        "Table 1\nWeights and nodes\n1 0.25 1.5\n2 0.5 2e-103",
        "# the weights sum to 2, nodes ascend\n0.25 1.5\n0.5 2e-103",
        "# weight node\n1.5 0.25\n2e-103 0.5",
        "weight value   node position\n1.5 0.25\n2e-103 0.5",
        "w (a.u.) x (bohr)\n1.5 0.25\n2e-103 0.5",
        "Weight,Value\n1.5,0.25\n2e-103,0.5",
        ",w,x\n0,1.5,0.25\n1,2e-103,0.5",
        "sep=;\n;X_i;W_i;\n;0,25;1,5;\n;;;\n;0,5;2E\u{2212}103;",
        "\"x\",\"w\"\r\"0,25\",\"1,5\"\r\"0,5\",\"2e-103\"",
        "| n | x | w |\n|---|---|---|\n| 1 | 0.25 | 1.5 |\n| 2 | 0.5 | 2e-103 |",
        "k x w extra\n7 0.25 1.5 9\nk x w extra\n3 0.5 2e-103 9",
        "label,x,w,note\nA,0.25,1.5,checked\nB,0.5,2e-103,new",
        "2 0.25 1.5\n2 0.5 2e-103",
        "2 1 0.25 1.5\n2 2 0.5 2e-103",
        "2.5*^-1 1.5\n0.5 2.*^-103",
        "0.25\u{a0}1.5\n0.5 2e-103",
        "weight energy\n1.5 0.25\n2e-103 0.5",
        "# weight energy\n1.5 0.25\n2e-103 0.5",
        "mass  kinetic energy\n(kg)  (eV)\n1.5 0.25\n2e-103 0.5",
        "value point\n1.5 0.25\n2e-103 0.5",
        "probability,value\n1.5,0.25\n2e-103,0.5",
        "```\n|x|w|\n|-|:-|\n|0.25|1.5|\n|0.5|2e-103|\n```",
        "x,w,note\n-,-,\n0.25,1.5,\"as \"\"in\"\"\n1,2\n\"\n0.5,2e-103,5\" disk",
        "x,w,note\n0.25,1.5,5\"\n0.5,2e-103,3\"",
        "MultiExp nodes\n0.25 1.5\n0.5 2e-103",
        "Weight table\n0.25 1.5\n0.5 2e-103",
        "i energy weight\n1 0.25 1.5\n2 0.5 2e-103",
        "Nr.;Knoten;Gewicht\n1;0,25;1,5\n2;0,5;2e-103",
        "x,w,w_err\n0.25,1.5,0.1\n0.5,2e-103,",
        "note,x,source of the data,w\n,0.25,,1.5\n\"a, #1!\",0.5,https://a.example,2e-103",
        "note\tx\tw\n\t0.25\t1.5\nsee above\t0.5\t2e-103",
        "x\tw\n0.25\t1.5\n0.5\t\t2e-103",
        "x w note\n0.25 1.5\n0.5 2e-103 checked in 2003",
        "x w note\n0.25 1.5 Gill and Chien\n0.5 2e-103",
        "x,w,source\n0.25,1.5,Gill, Chien\n0.5,2e-103,#N/A",
        "# x,w,source\n0.25,1.5,us\n0.5,2e-103,them",
        "| note | x | w |\n|:--|--:|--:|\n| | 0.25 | 1.5 |\n| a | 0.5 | 2e-103 |",
        "r,u,points\n0.25,1.5,6\n0.5,2e-103,18",
        "*******\nA title\n*******\n0.25 1.5\n0.5 2e-103\n*******",
        "#######\n# A title\n#######\n0.25 1.5\n#0.3 1\n#TODO check\n- - - - - -\n0.5 2e-103\n#######",
        "[\n0.25, 1.5,\n0.5, 2e-103,\n]",
    ];
    for table in tables {
        assert_eq!(
            pairs(table),
            Ok(vec![(0.25, 1.5), (0.5, 2e-103)]),
            "{table:?}"
        );
    }
    assert_eq!(
        pairs(b"R\xe8gle\n1,2\n3,4"),
        Ok(vec![(1.0, 2.0), (3.0, 4.0)])
    );
}

/// The points, and the warnings about them.
fn warned(text: &str) -> (Vec<(f64, f64)>, String) {
    let read = Input::new(text.into()).unwrap().tables(&Choice::default());
    let (_, warnings) = read.unwrap_or_else(|error| panic!("{text:?}: {error}"));
    (
        pairs(text).unwrap(),
        Vec::from_iter(warnings.lines()).join("\n"),
    )
}

/// As pandas and R write them.
#[test]
fn an_index_may_hold_any_labels() {
    for table in [
        ",0,1\n0,1.5,1\n1,3,2",
        ",0,1\n,,\n \n0,1.5,1\n1,3,2",
        "x,w,\n1.5,1,7\n3,2,\n",
        "x;w;\n1,5;1;\n3;2;new\n",
        ",1,4\n0,1.5,1\n1,3,2",
        "\t0\t1\n7\t1.5\t1\n3\t3\t2",
        ";0;1\na;1,5;1\nb;3;2",
        " 0 1\n0 1.5 1\n1 3 2",
        "      0  1\n5   1.5  1\n12  3.0  2",
        "     t  f\na  1.5  1\nb  3.0  2",
        ",a,b\n3,1.5,1\n8,3,2",
        ",value,x\n0,1,1.5\n1,2,3",
        "index,a,b\n3,1.5,1\n8,3,2",
        "\"\",\"V1\",\"V2\"\n\"2\",1.5,1\n\"5\",3,2",
        "\"w\" \"x\"\n\"a\" 1 1.5\n\"b\" 2 3",
        "\"V1\",\"V2\"\n\"2\",1.5,1\n\"5\",3,2",
        ",0,1\n0,1.5,1\n,0,1\n0,3,2",
        ",1.5,1\n,3,2",
    ] {
        let expected = (vec![(1.5, 1.0), (3.0, 2.0)], String::new());
        assert_eq!(warned(table), expected, "{table:?}");
    }
}

#[test]
fn text_under_a_table_is_left_out_with_a_warning() {
    for footer in [
        "Source: Smith, 2003",
        "Data of Smith et al., 2003",
        "* estimated\n\nPrinted on 2020-01-31 at 12:00",
        "Note: x runs from 0.5 to 3.5",
        "[2 rows x 2 columns]",
        "Total,2",
        "end",
    ] {
        for table in ["x,w\n1,1\n3,1", "\n1 1\n3 1"] {
            let (points, warning) = warned(&format!("{table}\n{footer}"));
            assert_eq!(points, [(1.0, 1.0), (3.0, 1.0)], "{footer:?}");
            assert!(warning.starts_with("line 4 starts text"), "{warning}");
        }
    }
}

#[test]
fn a_row_that_could_be_either_is_a_point_with_a_warning() {
    for (table, count, warning) in [
        ("0,1\n1,1\n3,1", 3, "line 1 is taken as a point"),
        (
            "2019 2020\n1.5 1.0\n3.5 1.0",
            3,
            "line 1 is taken as a point",
        ),
        ("0,1,2\n1,1,1\n2,3,1", 3, "line 1 is taken as a point"),
        ("x,w\n1,1\n3,1\n4,2", 3, "line 4 is taken as a point"),
        ("x,w\n1,1\n3,1\n4,2\n2,1", 4, "line 4 is taken as a point"),
        ("x,w\n4,2\n1,1\n3,1", 3, "line 2 is taken as a point"),
        (
            "a,x,w\nb,1,1\nc,3,1\nd,4,2",
            3,
            "line 4 is taken as a point",
        ),
        (
            "i,x,w\n1,1,1\n2,3,1\nspare,7,5",
            3,
            "line 4 is taken as a point",
        ),
        (
            "1,234.5,1\n2,234.5,1",
            2,
            "line 1 is taken to start with an index",
        ),
        ("x,w\n0,1\n1.5,2.5", 2, ""),
        ("1 2\n3 4", 2, ""),
        ("1 1\n2 1\n3 1", 3, ""),
        ("1 1\n2 2\n3 3\n4 4", 4, ""),
        ("x,w,note\n1,1,\n3,1,mean of two runs", 2, ""),
    ] {
        let (points, warnings) = warned(table);
        let as_expected =
            warnings.starts_with(warning) && warnings.is_empty() == warning.is_empty();
        assert!(
            points.len() == count && as_expected,
            "{table:?}: {points:?} {warnings}"
        );
    }
}

#[test]
fn totals_and_means_are_never_points_in_silence() {
    seeded(|rng| {
        let count = rng.random_range(2..30);
        let point = |_| (rng.random_range(1.0..90.0), rng.random_range(1.0..9.0));
        let points: Vec<(f64, f64)> = (0..count).map(point).collect();
        let sum = |term: fn(&(f64, f64)) -> f64| points.iter().map(term).sum::<f64>();
        let (x, w, xw, n) = (sum(|p| p.0), sum(|p| p.1), sum(|p| p.0 * p.1), count as f64);
        let summary = pick(rng, &[(x, w), (x / n, w / n), (xw / w, w)]);
        let label = pick(rng, &["", "Total", "Σύνολο", "ortalama", "합계"]);
        let (prefix, decimals) = (pick(rng, &["", "p"]), rng.random_range(2..16));
        let line =
            |label: &str, (x, w): (f64, f64)| format!("{label},{x:.decimals$},{w:.decimals$}\n");
        let rows = points
            .iter()
            .zip(1..)
            .map(|(&point, i)| line(&format!("{prefix}{i}"), point));
        let table = format!("id,x,w\n{}", rows.collect::<String>());

        let (read, warning) = warned(&(table.clone() + &line(label, summary)));
        assert!(
            warning.contains(&format!("line {} is", count + 2)),
            "{table}{summary:?}"
        );
        if prefix.is_empty() || matches!(label, "" | "Total") {
            assert_eq!(Ok(read), pairs(&table), "{table}{summary:?}");
        }
    });
    let subtotals = "i,x,w\n1,1,1\n2,3,1\nA,4,2\n3,5,2\n4,7,2\nB,12,4\nC,16,6\nD,2.6,0.6";
    assert_eq!(
        warned(subtotals).0,
        [(1.0, 1.0), (3.0, 1.0), (5.0, 2.0), (7.0, 2.0)]
    );
    assert_eq!(
        warned("a,x,w\nSum,4,2\nb,1,1\nc,3,1").0,
        [(1.0, 1.0), (3.0, 1.0)]
    );
}

#[test]
fn one_row_may_have_the_index_0() {
    assert_eq!(pairs(",x,w\n0,0.125,2"), Ok(vec![(0.125, 2.0)]));
}

#[test]
fn what_is_ambiguous_or_damaged_names_the_line_and_the_cause() {
    let cases = [
        ("", "no table"),
        ("x\n0.1\n0.2", "line 3 is \"0.2\""),
        ("0.1 0.5\n0.2", "line 2 has 1 values, but line 1 has 2"),
        (
            "0.1\n0.2 0.5",
            "line 1: \"0.1\" may be a title or a damaged row",
        ),
        ("0.1 oops\n0.2 0.5", "line 1: \"0.1 oops\" may be"),
        ("x w\nO.1 0.5\n0.2 0.5", "line 2: \"O.1\" is not a number"),
        ("about 0.1,0.5\n0.2,0.5", "line 1: \"about 0.1,0.5\" may be"),
        ("x,w\nabout 1,5\n2,5", "line 2: \"about 1\" is not a number"),
        (
            "i x w\n1 0.1\n2 0.2",
            "the header on line 1 has 3 columns, but line 2 has 2 values",
        ),
        (
            "0.1 0.5\n0.2 0.5x",
            "line 2: \"0.5x\" is not a finite number",
        ),
        ("0.1 NaN\n0.2 0.5", "line 1: \"NaN\" is not a finite number"),
        ("0.1 1e999", "line 1: \"1e999\""),
        ("0.1 1e-999", "line 1: \"1e-999\""),
        ("0.1 0.5\n- -\n0.2 0.5", "line 2: \"-\""),
        ("weight energy in eV\n0.1 0.5", "may be a title or a header"),
        ("0.1 50%", "line 1: \"50%\""),
        (
            "0.1 0.5\nSource: us\n0.2 0.5",
            "line 2: \"Source:\" is not a number",
        ),
        ("x,w\n1,1\nthree,1", "line 3"),
        ("x,w\n1,1\n3,not measured", "line 3"),
        ("i x w\n1 1 1\n2 5", "line 3"),
        ("1 1\nabout 3 1", "line 2"),
        ("name,x,w\na,1,1\nthe other one,3,?!", "line 3"),
        ("x,w\n1,1\nSource: us\nO.3,1", "line 3"),
        ("x;w\n1.234,5;1", "line 2: \"1.234,5\" has a thousands"),
        ("x;w\n1 234,5;1", "has a thousands"),
        ("x;w\n2;1'234", "has a thousands"),
        ("x,w\n\"1,234,567\",1", "has a thousands"),
        ("x,w\n999.5,1\n1,234.5,1", "if \"1,234.5\" is one number"),
        ("x,w\n1,234.5,1\n3,234.5,1", "if \"1,234.5\" is one number"),
        ("x,w\n1,234.5,1,000", "if \"1,234.5\" is one number"),
        (
            "5\u{202f}234.5\t1\n7\u{202f}234.5\t1",
            "thousands separator",
        ),
        ("Survey of 2020\nx;w\n;\n", "a header and no rows; line 2"),
        ("# x w", "a header and no rows"),
        ("a,b", "a header and no rows"),
        ("x,w\n1,\n3,", "is empty, in column 2 (\"w\")"),
        ("x\tw\n\t1\n\t3", "is empty, in column 1 (\"x\")"),
        ("i,a,b\n1,5,\n2,3,", "is empty, in column 3 (\"b\")"),
        (",a,b\n0,5,\n1,3,", "is empty, in column 3 (\"b\")"),
        ("1,\n3,", "a column is empty or missing"),
        ("\"\",\"x\"\n\"1\",0.5\n\"2\",0.7", "names an index"),
        ("   My table\n0.1 0.2 0.3", "add a header"),
        ("0.1;0.5\n#N/A;#N/A\n0.2;0.5", "line 2: \"#N/A\""),
        ("0.1;#DIV/0!\n0.2;0.5", "line 1"),
        (
            "0,1,0,5\n0,2,0,7",
            "with decimal commas separate by semicolons",
        ),
        (
            "1 0.1 0.5\n2 0.2 0.5\n4 0.3 0.5",
            "line 3: of 3 columns it is not clear",
        ),
        ("0.1 0.2 0.3\n0.4 0.5 0.6", "add a header"),
        (
            "1,234\t5\n2,500\t6",
            "line 1: the comma in \"1,234\" may be a decimal mark or group thousands",
        ),
        (
            "1,5;2\n1.500;3",
            "line 1 has a comma in \"1,5\", but line 2 has a decimal point",
        ),
        (
            "n x w\n3 0.1 0.5\n3 0.2 0.5",
            "line 2: n is 3, but that rule has 2 rows",
        ),
        ("x w\n0.1 0.5 9\n0.2 0.5 9", "line 2: n is 0.1, but"),
        (
            "i node\n1 0.1\n2 0.2",
            "above line 2 names an index, and not both",
        ),
        ("x w x w\n1 2 3 4", "two columns"),
        ("x,f,F\n0,0.1,0.1\n1,0.2,0.3", "--x-column"),
        ("k,p,F\n0,0.1,0.1\n1,0.2,0.3", "--x-column"),
        ("# t a b\n0 0.1 0.1\n1 0.2 0.3", "--x-column"),
        ("x,ln_w\n0.1,0.5\n0.2,0.3", "--x-column"),
        (
            "weights energies\n0.1 0.5",
            "line 1: \"weights energies\" may be a title or a header",
        ),
        ("weight total energy\n0.1 0.5", "may be a title or a header"),
        (
            "x,w,err\n,0.5,0.1\n0.2,0.5,0.1",
            "line 2: a cell that needs a number is empty",
        ),
        (
            "x w err\n0.1 0.5 0.1\n0.5 0.1",
            "line 3 has 2 values, but line 2 has 3",
        ),
        (
            "x w err\n0.5 0.1\n0.1 0.5 0.1",
            "line 2 has 2 values, but line 3 has 3",
        ),
        ("x,w\n0.1,0.5\n0,2,0,5", "line 3 has 4 values"),
        (
            "0.1 0.5\n########\n0.2 0.5",
            "line 2: this may be a row that overflowed",
        ),
        ("{\"x\": [0.125]}", "JSON"),
        ("ELF\0\x01\x02 and more of the same", "neither a text table"),
    ];
    for (table, message) in cases {
        let result = pairs(table);
        assert!(
            result.as_ref().is_err_and(|error| error.contains(message)),
            "{table:?}: {result:?}"
        );
    }
    assert!(
        pairs("1 ".repeat(5001))
            .unwrap_err()
            .contains("limit of 10000 bytes")
    );
    assert!(
        pairs("\n".repeat(2_000_001))
            .unwrap_err()
            .contains("limit of 2000000 lines")
    );
}

#[test]
fn options_name_the_columns_by_title_or_number() {
    for (table, x, w) in [
        ("t,f,F2\n0.25,1.5,9\n0.5,2e-103,9", "T", "f"),
        ("t,f,F2\n0.25,1.5,9\n0.5,2e-103,9", "1", "2"),
        ("x,f,F2\n0.25,1.5,9\n0.5,2e-103,9", "", "f"),
        ("w x\n0.25 1.5\n0.5 2e-103", "w", "x"),
        ("x w x w\n7 8 0.25 1.5\n7 8 0.5 2e-103", "3", "4"),
        (
            "a;Energy (eV);n\n;0,25;1,5\nb;0,5;2e-103",
            "energy (ev)",
            "n",
        ),
        ("a b c\nfoo 1.5 0.25\nbar 2e-103 0.5", "c", "b"),
        ("a b c\nfoo 1.5 0.25\nbar 2e-103 0.5", "3", "2"),
        (",1.5,,0.25\nbar,2e-103,7,0.5", "4", "2"),
        ("1.5 0.25\n2e-103 0.5", "2", ""),
        ("0.25 1.5,\n0.5 2e-103,", "1", ""),
        ("9 9 9 1.5 0.25\n9 9 9 2e-103 0.5", "5", "4"),
    ] {
        assert_eq!(
            chosen(table, x, w),
            Ok(vec![(0.25, 1.5), (0.5, 2e-103)]),
            "{table:?}"
        );
    }
    for (x, w, option) in [
        ("z", "w", "--x-"),
        ("1", "3", "--w-"),
        ("1", "x", "--w-"),
        ("0", "", "--x-"),
    ] {
        let error = chosen("x w\n0.25 1.5", x, w).unwrap_err();
        assert!(error.contains(option), "{error}");
    }
}

#[test]
fn in_an_npy_of_two_rows_numbers_are_obeyed_only_where_their_meaning_is_clear() {
    let npy = |columns: u32| {
        let header = format!("{{'descr': '<f8', 'fortran_order': False, 'shape': (2, {columns})}}");
        let mut bytes = b"\x93NUMPY\x01\x00".to_vec();
        bytes.extend((header.len() as u16).to_le_bytes());
        bytes.extend(header.bytes());
        bytes.extend((0..2 * columns).flat_map(|k| f64::from(k).to_le_bytes()));
        bytes
    };
    assert_eq!(pairs(npy(3)), Ok(vec![(0.0, 3.0), (1.0, 4.0), (2.0, 5.0)]));
    assert_eq!(chosen(npy(3), "1", "3"), Ok(vec![(0.0, 2.0), (3.0, 5.0)]));
    for (columns, x, w) in [(3, "1", "2"), (3, "2", ""), (16, "2", "1")] {
        let error = chosen(npy(columns), x, w).unwrap_err();
        assert!(error.contains("its rows or its columns"), "{error}");
    }
    assert_eq!(chosen(npy(17), "2", "1").unwrap()[16], (33.0, 16.0));
    assert!(
        chosen(npy(17), "1", "3")
            .unwrap_err()
            .contains("rows are numbered 1 to 2")
    );
}

#[test]
fn two_tables_in_a_row_stay_apart() {
    let first = vec![(0.1, 1.0), (0.5, 2.0)];
    let second = vec![(0.2, 3.0), (0.6, 4.0)];
    for table in [
        "x w\n0.1 1\n0.5 2\nx w\n0.2 3\n0.6 4",
        "x w\n0.1 1\n0.5 2\n\nRule 2\nw x\n3 0.2\n4 0.6",
        "# x w\n0.1 1\n0.5 2\n# i x w\n1 0.2 3\n2 0.6 4",
        "energy,weight\n0.1,1\n0.5,2\nenergy,weight\n0.2,3\n0.6,4",
        "0.1 1\n0.5 2\n\n0.2 3\n0.6 4",
        "0.1 1\n0.5 2\n# the second\n0.2 3\n0.6 4",
        "1 0.1 1\n2 0.5 2\n1 0.2 3\n2 0.6 4",
        "i x w\n0 0.1 1\n1 0.5 2\n0 0.2 3\n1 0.6 4",
    ] {
        let expected = vec![first.clone(), second.clone()];
        assert_eq!(read(table, &Choice::default()), Ok(expected), "{table:?}");
    }
    for table in [
        "i x w\n1 0.1 1\n2 0.5 2\ni x w\n3 0.2 3\n4 0.6 4",
        "0.1 1\n\n0.5 2\n\n0.2 3\n\n0.6 4",
        "0.1 1\n0.5 2\n0.2 3\n# unsorted\n0.6 4",
    ] {
        let expected = vec![[&first[..], &second].concat()];
        assert_eq!(read(table, &Choice::default()), Ok(expected), "{table:?}");
    }
}

#[test]
fn a_damaged_row_is_no_comment_and_no_ruled_line() {
    let marks = [
        "****",
        "####",
        "###",
        "#N/A",
        "#DIV/0!",
        "#NV",
        "#WERT!",
        "#¡DIV/0!",
        "#¿NOMBRE?",
        "#N/D",
        "#Н/Д",
        "#ДЕЛ/0!",
        "#SAKNAS!",
        "#YOK",
        "NaN",
        "\u{2013}",
        "?",
        "\"#N/A\"",
    ];
    for (mark, separator) in marks
        .iter()
        .flat_map(|mark| [" ", ",", ";", "\t"].map(|s| (mark, s)))
    {
        for (header, after) in [("", ""), ("x w", ""), ("x w note", " text")] {
            for (damaged, row) in [
                format!("{mark} {mark}{after}"),
                format!("{mark} 0.5{after}"),
            ]
            .iter()
            .flat_map(|d| (1..4).map(move |row| (d, row)))
            {
                let sound = format!("0.125 1.5{after}");
                let mut lines = [header, &sound, &sound, &sound];
                lines[row] = damaged;
                let table = lines.join("\n").replace(' ', separator);
                let (result, line) = (pairs(&table), format!("line {}", row + 1));
                assert!(
                    result.as_ref().is_err_and(|error| error.contains(&line)),
                    "{table:?}: {result:?}"
                );
            }
        }
    }
    for table in ["******\n0.1 0.5", "x w\n******\n0.1 0.5", "0.1 0.5\n******"] {
        assert!(
            pairs(table).unwrap_err().contains("overflowed"),
            "{table:?}"
        );
    }
}

fn encode(text: &str, encoding: usize) -> Vec<u8> {
    let marked = format!("{}{text}", if encoding % 2 == 1 { "\u{feff}" } else { "" });
    match encoding / 2 {
        0 => marked.into_bytes(),
        1 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    }
}

/// Tries a property 2000 times, on the same draws in every run.
fn seeded(property: impl Fn(&mut SmallRng)) {
    let mut rng = SmallRng::seed_from_u64(2006);
    (0..2000).for_each(|_| property(&mut rng));
}

fn pick<T: Copy>(rng: &mut SmallRng, choices: &[T]) -> T {
    *choices.choose(rng).unwrap()
}

#[test]
fn every_style_reads_back_to_the_same_bits() {
    #[rustfmt::skip]
    const MARKS: [(&str, &str); 8] = [
        (" ", "."), ("\t", "."), (",", "."), (", ", "."), (";", "."),
        (";", ","), ("\t", ","), ("   ", ","),
    ];
    const NAMES: [Option<[&str; 3]>; 4] = [
        None,
        Some(["i", "x", "w"]),
        Some(["Index", "NODE", "Weight"]),
        Some(["No.", "x_i", "w_i"]),
    ];
    const TITLES: [&str; 4] = [
        "",
        "MultiExp rule, N = 23",
        "# saved 2020-01-31; 1.5 0.2",
        "Quadrature – règle",
    ];
    seeded(|rng| {
        let count = rng.random_range(1..12);
        let row = |_| {
            let normal = f64::MIN_POSITIVE.to_bits()..=f64::MAX.to_bits();
            let w = f64::from_bits(rng.random_range(normal));
            (rng.random_range(-10.0..10.0), w)
        };
        let rows: Vec<(f64, f64)> = (0..count).map(row).collect();
        let ((separator, mark), names) = (pick(rng, &MARKS), pick(rng, &NAMES));
        let exponent = pick(rng, &["e", "E", "d", "D"]);
        let filler = pick(rng, &["", "  ", "! a comment", "% 1 2"]);
        let first_index = pick(rng, &[None, None, Some(0), Some(1)]);
        let swapped = rng.random() && names.is_some();

        let line = |mut cells: [String; 3]| {
            if swapped {
                cells.swap(1, 2);
            }
            cells[usize::from(first_index.is_none())..].join(separator)
        };
        let number = |value: f64| {
            format!("{value:e}")
                .replace('.', mark)
                .replace('e', exponent)
        };
        let mut lines = vec![pick(rng, &TITLES).to_owned()];
        lines.extend(names.map(|names| line(names.map(str::to_owned))));
        for (i, &(x, w)) in rows.iter().enumerate() {
            let index = first_index.unwrap_or(0) + i;
            lines.extend([
                line([index.to_string(), number(x), number(w)]),
                filler.to_owned(),
            ]);
        }
        let text = lines.join(pick(rng, &["\n", "\r\n", "\r"]));
        let encoding = rng.random_range(0..6);
        let read = pairs(encode(&text, encoding));
        assert_eq!(read, Ok(rows), "{text:?} in encoding {encoding}");
    });
}

#[test]
fn a_damaged_cell_is_never_skipped() {
    let damages = [
        "", "x", "?", "-", "1.2.3", "NaN", "-inf", "0.5 0.5", "1e", "*****", "#REF!",
    ];
    seeded(|rng| {
        let (row, column) = (rng.random_range(0..4), rng.random_range(0..2));
        let (separator, header) = (pick(rng, &[" ", ",", ";", "\t"]), rng.random());
        let mut cells = [["0.125", "1.5"]; 4];
        cells[row][column] = pick(rng, &damages);
        let mut lines = cells.map(|cells| cells.join(separator)).to_vec();
        if header {
            lines.insert(0, ["x", "w"].join(separator));
        }
        let result = pairs(lines.join("\n"));
        let line = format!("line {}", row + 1 + usize::from(header));
        let named = result.as_ref().is_err_and(|error| error.contains(&line));
        assert!(named, "{lines:?}: {result:?}");
    });
}

#[test]
fn any_input_gives_finite_numbers_or_an_error() {
    let characters = Vec::from_iter("-+0123456789.,;eDnxw#\"| \t\n\u{2212}é".chars());
    seeded(|rng| {
        let length = rng.random_range(0..=60);
        let text: String = (0..length).map(|_| pick(rng, &characters)).collect();
        let bytes: Vec<u8> = (0..length).map(|_| rng.random()).collect();
        let [x, w] = [(); 2].map(|()| pick(rng, &["", "1", "2", "3", "x"]));
        for input in [text.into_bytes(), bytes] {
            for rows in [pairs(&input), chosen(&input, x, w)].into_iter().flatten() {
                let finite = rows.iter().all(|(x, w)| x.is_finite() && w.is_finite());
                assert!(finite && !rows.is_empty(), "{input:?}");
            }
        }
    });
}
