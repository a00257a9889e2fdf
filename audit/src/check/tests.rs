//! Any layout of a true table passes, and the same with one fault never does.

use multiexp_generator::Weight;
use rand::prelude::*;

use super::audit::Audit;
use super::reading;
use super::search::Syntax;
use crate::read::{Choice, Input};

fn audit(text: &str, syntax: Syntax) -> anyhow::Result<Audit> {
    reading::audit(&Input::new(text.into())?, syntax, &Choice::default(), None)
}

/// The sizes that pass, and those that fail.
fn verdicts(audit: &Audit) -> [Vec<usize>; 2] {
    [true, false].map(|passed| {
        let tables = audit.findings.chunks(2);
        let such = tables.filter(|table| table.iter().all(|finding| finding.passed) == passed);
        let mut sizes: Vec<usize> = such.map(|table| table[0].n).collect();
        sizes.sort_unstable();
        // A faulty table may be found in two parts.
        sizes.dedup_by(|a, b| !passed && a == b);
        sizes
    })
}

#[derive(Clone, Copy, Debug)]
enum Digits {
    Shortest,
    Decimals(usize),
    Significant(usize),
}

impl Digits {
    fn write(self, value: f64) -> String {
        match self {
            Self::Shortest => format!("{value:?}"),
            Self::Decimals(count) => format!("{value:.count$}"),
            Self::Significant(count) => format!("{value:.0$e}", count - 1),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Layout {
    FortranArrays,
    FortranPairs,
    FixedForm,
    Assignments,
    AssignmentsInTurn,
    CArrays,
    CStructs,
    Python,
    Julia,
    Rust,
    JsonArrays,
    JsonObjects,
    Latex,
    LatexHalves,
    TwoRows,
    OneColumn,
    Columns,
}

use Layout::*;

#[rustfmt::skip]
const LAYOUTS: [Layout; 17] = [
    FortranArrays, FortranPairs, FixedForm, Assignments, AssignmentsInTurn, CArrays, CStructs,
    Python, Julia, Rust, JsonArrays, JsonObjects, Latex, LatexHalves, TwoRows, OneColumn, Columns,
];

impl Layout {
    fn syntax(self) -> Syntax {
        match self {
            FixedForm => Syntax::FixedFortran,
            FortranArrays | FortranPairs | Assignments => Syntax::FreeFortran,
            _ => Syntax::Other,
        }
    }

    fn is_plain(self) -> bool {
        matches!(self, TwoRows | OneColumn | Columns)
    }

    fn literal(self, text: &str) -> String {
        match (self, text.split_once('e')) {
            (_, _) if text.is_empty() => String::new(),
            (FortranPairs | FixedForm, None) => format!("{text}d0"),
            (FortranPairs | FixedForm, Some((m, e))) => format!("{m}D{e}"),
            (FortranArrays, _) => format!("{text}_real64"),
            (Assignments, _) => format!("{text}_8"),
            (CStructs, _) => format!("{text}L"),
            (Rust, _) => format!("{text}_f64"),
            (Latex, Some((m, e))) => format!("${m} \\times 10^{{{e}}}$"),
            (LatexHalves, _) => format!("\\texttt{{{text}}}"),
            _ => text.to_owned(),
        }
    }

    /// One table, from two columns in which an empty text is a missing entry.
    fn write(self, columns: &[Vec<String>; 2], per_line: usize) -> String {
        let [a, b] = columns.each_ref().map(|column| {
            column
                .iter()
                .map(|text| self.literal(text))
                .collect::<Vec<_>>()
        });
        let n = a.len();
        let list = |items: &[String], between: &str| {
            let items: Vec<&str> = items
                .iter()
                .map(String::as_str)
                .filter(|item| !item.is_empty())
                .collect();
            let lines: Vec<String> = items.chunks(per_line).map(|line| line.join(", ")).collect();
            lines.join(between)
        };
        let both = |write: &dyn Fn(&str, &[String]) -> String| write("a", &a) + &write("b", &b);
        let rows = |write: &dyn Fn(usize, &str, &str) -> String| {
            (0..n)
                .map(|i| write(i + 1, &a[i], &b[i]))
                .collect::<String>()
        };
        match self {
            FortranArrays => both(&|name, v| {
                format!(
                    "real(dp), parameter :: {name}{n}({n}) = [ &\n  {}]\n",
                    list(v, ", & ! eq. 3.14\n  ")
                )
            }),
            FortranPairs => format!(
                "data t{n} / &\n{}/\n",
                rows(&|_, a, b| format!("  {a}, {b}, &\n"))
            ),
            FixedForm => both(&|name, v| {
                format!(
                    "      DATA ({name}(I),I=1,{n})/\n     1{}/\n",
                    list(v, ",\nC     was 0.25 in 1.2\n     2")
                )
            }),
            Assignments => both(&|name, v| {
                v.iter()
                    .zip(1..)
                    .map(|(v, i)| format!("  {name}({i}) = {v}\n"))
                    .collect()
            }),
            AssignmentsInTurn => {
                rows(&|i, a, b| format!("    a[{i}] = {a};\n    b[{i}] = {b}; // 100.0%\n"))
            }
            CArrays => both(&|name, v| {
                format!(
                    "static const double {name}_{n}[] = {{\n  {}\n}};\n",
                    list(v, ", /* 0.5\n * 1e-3 */\n  ")
                )
            }),
            CStructs => format!(
                "Point p[{n}] = {{\n{}}};\n",
                rows(&|i, a, b| format!("  {{{i}, {a}, {b}, 1.0}},\n"))
            ),
            Python => format!(
                "RULES[{n}] = (\n{})\n",
                rows(&|_, a, b| format!("    ({a}, {b}),  # {a}\n"))
            ),
            Julia => format!("table = [\n{}]\n", rows(&|_, a, b| format!("  {a} {b}\n"))),
            Rust => both(&|name, v| format!("let {name} = vec![{}];\n", list(v, ",\n"))),
            JsonArrays => format!(
                "{{\"from\": \"https://a.example/#1\", \"a\": [{}], \"b\": [{}]}}\n",
                list(&a, ", "),
                list(&b, ", ")
            ),
            JsonObjects => format!(
                "[{}{{}}]\n",
                rows(&|_, a, b| format!("{{\n \"first\": {a},\n \"second\": \"{b}\"\n}},"))
            ),
            Latex => format!(
                "\\begin{{tabular}}{{rll}}\n{}\\end{{tabular}}\n",
                rows(&|i, a, b| format!("{i} & {a} & {b} \\\\[0.5ex] % 0.3\n"))
            ),
            LatexHalves => {
                let half = n.div_ceil(2);
                let cells = |i: usize| {
                    a.get(i)
                        .map_or("&".to_owned(), |a| format!("{a} & {}", b[i]))
                };
                (0..half)
                    .map(|i| format!("{} & {} \\\\\n", cells(i), cells(half + i)))
                    .collect()
            }
            TwoRows => both(&|_, v| v.join(" ") + "\n"),
            OneColumn => both(&|_, v| v.join("\n") + "\n"),
            Columns => rows(&|_, a, b| format!("{a} {b}\n")) + "\n",
        }
    }
}

#[derive(Clone, Debug)]
struct File {
    sizes: Vec<usize>,
    layout: Layout,
    digits: Digits,
    per_line: usize,
    descending: bool,
    weights_first: bool,
    noise: Vec<f64>,
}

impl File {
    /// `change` may alter the columns of the first table.
    fn text(&self, change: impl Fn(&mut [Vec<String>; 2])) -> String {
        let noise: Vec<String> = self
            .noise
            .iter()
            .map(|&value| self.digits.write(value))
            .collect();
        let noise = match self.layout.is_plain() {
            true => String::new(),
            false => format!(
                "\n      radii = [{}]\n      y = 0.5*z**2.0 + 1e-10\n",
                noise.join(", ")
            ),
        };
        let mut text = noise.clone();
        for (k, &n) in self.sizes.iter().enumerate() {
            let rule = multiexp::rule(n);
            let write = |column: &[f64]| {
                column
                    .iter()
                    .map(|&value| self.digits.write(value))
                    .collect::<Vec<_>>()
            };
            let mut columns = [write(rule.nodes()), write(rule.weights())];
            if self.descending {
                columns.iter_mut().for_each(|column| column.reverse());
            }
            if self.weights_first {
                columns.reverse();
            }
            if k == 0 {
                change(&mut columns);
            }
            text += &(self.layout.write(&columns, self.per_line) + &noise);
        }
        text
    }

    fn random(rng: &mut SmallRng, largest: usize) -> Self {
        let mut sizes = Vec::new();
        for _ in 0..rng.random_range(1..4) {
            let range = match rng.random_range(0..10) {
                0..3 => 2..=7,
                3..9 => 8..=59,
                _ => 60..=largest,
            };
            let n = rng.random_range(range);
            sizes.extend((!sizes.contains(&n)).then_some(n));
        }
        let (count, others) = (rng.random_range(6..=20), rng.random_range(0..20));
        let digits = [
            Digits::Shortest,
            Digits::Decimals(count),
            Digits::Significant(count),
        ];
        Self {
            sizes,
            layout: *LAYOUTS.choose(rng).unwrap(),
            digits: *digits.choose(rng).unwrap(),
            per_line: rng.random_range(1..7),
            descending: rng.random(),
            weights_first: rng.random(),
            noise: (0..others).map(|_| rng.random_range(0.0..2.0)).collect(),
        }
    }

    /// Weights of three digits, that hardly differ, cannot be followed into a second column.
    fn is_blurred(&self) -> bool {
        self.layout == LatexHalves
            && matches!(self.digits, Digits::Decimals(6))
            && self.sizes.iter().any(|&n| n > 500)
    }
}

#[derive(Clone, Copy, Debug)]
enum Fault {
    LeadingDigit(u8),
    Negated,
    Missing,
    MissingRow,
    Swapped,
}

/// Whether the fault could be made: a zero has no leading digit, and equal entries no order.
fn make(fault: Fault, columns: &mut [Vec<String>; 2], column: usize, i: usize) -> bool {
    let n = columns[0].len();
    let entries = &mut columns[column];
    let Some(lead) = entries[i].find(|c| ('1'..='9').contains(&c)) else {
        return false;
    };
    match fault {
        Fault::LeadingDigit(by) => {
            let digit = (entries[i].as_bytes()[lead] - b'1' + by) % 9 + 1;
            entries[i].replace_range(lead..=lead, &digit.to_string());
        }
        Fault::Negated => entries[i].insert(0, '-'),
        Fault::Missing => entries[i].clear(),
        Fault::MissingRow => columns.iter_mut().for_each(|column| drop(column.remove(i))),
        Fault::Swapped if entries[i] == entries[(i + 1) % n] => return false,
        Fault::Swapped => entries.swap(i, (i + 1) % n),
    }
    true
}

const SEED: u64 = 2003;

fn true_tables_pass_and_faulty_ones_fail(cases: usize, largest: usize) {
    let rng = &mut SmallRng::seed_from_u64(SEED);
    for _ in 0..cases {
        let file = File::random(rng, largest);
        let fault = match rng.random_range(0..7) {
            0..4 => Fault::LeadingDigit(rng.random_range(1..9)),
            _ => *[
                Fault::Negated,
                Fault::Missing,
                Fault::MissingRow,
                Fault::Swapped,
            ]
            .choose(rng)
            .unwrap(),
        };
        let (column, row) = (rng.random_range(0..2), rng.random_range(0..file.sizes[0]));
        if file.is_blurred() {
            continue;
        }
        println!("{file:?}, {fault:?} in column {column}, row {row}");
        let run =
            |text: &str| audit(text, file.layout.syntax()).map_err(|error| format!("{error:#}"));
        let sorted = |sizes: &[usize]| {
            let mut sizes = sizes.to_vec();
            sizes.sort_unstable();
            sizes
        };
        let sound = run(&file.text(|_| ()));
        let notes = format!("{:?}", sound.as_ref().map(Audit::notes));
        let expected = [sorted(&file.sizes), vec![]];
        assert_eq!(sound.as_ref().map(verdicts), Ok(expected), "{notes}");
        assert!(!notes.contains("further off"), "{notes}");

        let made = std::cell::Cell::new(false);
        let text = file.text(|columns| made.set(make(fault, columns, column, row)));
        let faulty = run(&text);
        let notes = faulty.as_ref().map(Audit::notes);
        if made.get() && file.layout.is_plain() {
            assert!(!faulty.as_ref().is_ok_and(Audit::passed), "{notes:?}");
        } else if made.get() {
            let expected = [sorted(&file.sizes[1..]), vec![file.sizes[0]]];
            assert_eq!(faulty.as_ref().map(verdicts), Ok(expected), "{notes:?}");
        }
    }
}

#[test]
fn a_sample_of_layouts() {
    true_tables_pass_and_faulty_ones_fail(150, 120);
}

#[test]
#[ignore = "slow; .ci/run runs it"]
fn many_layouts_of_every_size() {
    true_tables_pass_and_faulty_ones_fail(800, multiexp::MAX_N);
}

#[test]
fn other_rules_and_smooth_sequences_are_no_tables() {
    let mut columns: Vec<Vec<f64>> = Vec::new();
    for n in (2..40).chain([50, 64, 100, 200]) {
        for (exponent, power) in [(0.0, 0.0), (0.0, 1.0), (0.0, 3.0), (-0.5, 1.0), (0.5, 2.0)] {
            let rule = Weight::log_power(exponent, power).unwrap().rule(n).unwrap();
            columns.extend([rule.nodes().to_vec(), rule.weights().to_vec()]);
        }
        let (r, u) = multiexp::rule(n).radial(1.0).iter().unzip();
        let angle = |k: usize| std::f64::consts::PI * k as f64 / (n + 1) as f64;
        let chebyshev = (1..=n).map(|k| 0.5 - 0.5 * angle(k).cos()).collect();
        columns.extend([
            r,
            u,
            chebyshev,
            (0..n).map(|k| k as f64 / n as f64).collect(),
        ]);
    }
    for digits in [
        Digits::Shortest,
        Digits::Decimals(4),
        Digits::Significant(6),
    ] {
        let array = |column: &Vec<f64>| {
            let values: Vec<String> = column.iter().map(|&value| digits.write(value)).collect();
            format!("a = [{}]\n", values.join(", "))
        };
        let result = audit(
            &columns.iter().map(array).collect::<String>(),
            Syntax::Other,
        );
        let error = result.map(|audit| audit.notes()).unwrap_err().to_string();
        assert!(error.contains("no MultiExp table"), "{error}");
    }
}

#[test]
fn a_table_that_is_wrong_throughout_fails_beside_sound_ones() {
    let rng = &mut SmallRng::seed_from_u64(SEED);
    for _ in 0..60 {
        let mut file = File::random(rng, 120);
        if file.layout.is_plain() || file.layout == LatexHalves || file.sizes[0] < 4 {
            continue;
        }
        file.digits = Digits::Significant(rng.random_range(8..17));
        let (size, scatter) = (
            *[1e-3, -1e-3, 4e-3, 1e-2].choose(rng).unwrap(),
            rng.random(),
        );
        let errors = (0..2 * file.sizes[0]).map(|_| match scatter {
            true => size * rng.random_range(0.5..1.0) * [1.0, -1.0].choose(rng).unwrap(),
            false => size,
        });
        let errors: Vec<f64> = errors.collect();
        let text = file.text(|columns| {
            for (entry, error) in columns.iter_mut().flatten().zip(&errors) {
                *entry = file
                    .digits
                    .write(entry.parse::<f64>().unwrap() * (1.0 + error));
            }
        });
        let audit = audit(&text, file.layout.syntax()).unwrap_or_else(|_| panic!("{text}"));
        let [sound, faulty] = verdicts(&audit);
        let notes = audit.notes();
        assert!(faulty.contains(&file.sizes[0]), "{text}{notes:?}");
        assert_eq!(sound.len(), file.sizes.len() - 1, "{text}{notes:?}");
    }
}

/// The third weight is never there.
#[test]
fn no_jumble_of_true_values_and_syntax_passes() {
    let rule = multiexp::rule(3);
    let values = rule.nodes().iter().chain(&rule.weights()[..2]);
    let mut pieces: Vec<String> = values
        .flat_map(|value| vec![format!(" {value} "); 4])
        .collect();
    let syntax = "\n \n \n , , ; \t \" # ! /* */ ( ) [ ] = - . 0 1 x w d _ 0x p \\times 10^ **** #N/A é \u{2212}";
    pieces.extend(syntax.split(' ').map(str::to_owned));
    let rng = &mut SmallRng::seed_from_u64(SEED);
    for _ in 0..200 {
        let length = rng.random_range(0..40);
        let jumble: String = (0..length)
            .map(|_| &pieces.choose(rng).unwrap()[..])
            .collect();
        let syntax = *[Syntax::Other, Syntax::FixedFortran].choose(rng).unwrap();
        let passed = audit(&jumble, syntax).is_ok_and(|audit| audit.passed());
        assert!(!passed, "{jumble:?}");
    }
}

#[test]
fn a_search_past_its_limit_is_reported() {
    let comments = format!("# {}\n", ".5 ".repeat(1000)).repeat(51);
    let limit = "more than the limit of 50000 real numbers";
    let columns = audit(
        &format!("0.1 1.5\n0.4 0.5\n{comments}"),
        Syntax::of("a.txt".as_ref()),
    );
    let notes = columns.unwrap().notes().join("\n");
    assert!(notes.contains(limit) && notes.contains("FAILED"), "{notes}");
    // Here only the search could tell whether the literals are in single precision.
    let source = format!("0.125, 2.0\n{}", comments.replace('#', "!"));
    let error = audit(&source, Syntax::of("a.f90".as_ref())).err().unwrap();
    assert!(error.to_string().contains(limit), "{error}");
}
