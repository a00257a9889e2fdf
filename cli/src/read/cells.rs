//! From one line to its cells.

/// The line before its comment, and that comment.
pub(super) fn split_comment(line: &str) -> (&str, &str) {
    let line = line.trim();
    // A spreadsheet's error is a damaged cell, and must not hide its row.
    let errors = ["#N/A", "#REF!", "#NUM!", "#DIV/0!", "#VALUE!", "#NAME?"];
    if errors.iter().any(|error| line.contains(error)) {
        return (line, "");
    }
    // Only at the start is % a comment, and not a per cent sign.
    let start = [
        line.find(['#', '!']),
        line.find("//"),
        line.starts_with('%').then_some(0),
    ];
    let (content, comment) = line.split_at(start.into_iter().flatten().min().unwrap_or(line.len()));
    (
        content.trim_end(),
        comment.trim_start_matches(['#', '!', '/', '%']),
    )
}

/// The cells of a line, without quotes, padding and empty ones. A comma that stays in a
/// cell is a decimal comma.
pub(super) fn split(line: &str) -> Vec<&str> {
    let line = line.trim_end_matches([';', ',', '&', ' ', '\t']);
    if line.contains([';', '|']) {
        return split_at(line, |c| c == ';' || c == '|');
    }
    let words = split_at(line, char::is_whitespace);
    let decimal = |word: &&str| {
        word.matches(',').count() <= 1 && !word.starts_with(',') && !word.ends_with(',')
    };
    if words.len() > 1 && !line.contains('.') && words.iter().all(decimal) {
        return words;
    }
    split_at(line, |c| c == ',' || c.is_whitespace())
}

/// Splits at the separators that are not between double quotes.
pub(super) fn split_at(line: &str, separates: impl Fn(char) -> bool) -> Vec<&str> {
    let mut quoted = false;
    let cells = line.split(|c| {
        quoted ^= c == '"';
        !quoted && separates(c)
    });
    let cells =
        cells.map(|cell| cell.trim_matches(|c: char| c.is_whitespace() || c == '"' || c == '\''));
    cells.filter(|cell| !cell.is_empty()).collect()
}

/// Whether a cell is meant as a number, even if it is a damaged one.
pub(super) fn looks_numeric(cell: &str) -> bool {
    let unsigned = cell.trim_start_matches(['+', '-', '\u{2212}', '\u{2013}', '.', ',']);
    let special = ["nan", "inf", "infinity", "n/a", "na"]
        .iter()
        .any(|word| unsigned.eq_ignore_ascii_case(word));
    special || unsigned.starts_with(|c: char| c.is_ascii_digit())
}
