//! From one line to its cells.

/// In the order in which one is preferred: a comma may also be a decimal mark.
pub(super) const DELIMITERS: [char; 4] = [';', '|', '\t', ','];
/// So many of one character in a row make a ruled line, or fill a cell that overflowed.
const RUN: usize = 3;
/// More dashes than a table without a header has columns, so they cannot stand for a row.
const SPACED_RULE: usize = 5;
/// How much of a text a message repeats.
const QUOTED_CHARACTERS: usize = 60;

/// The lines, each with its number. A quoted cell of CSV may have line breaks in it, and then its
/// row runs on, for at most `reach` bytes.
pub(super) fn records(text: &str, reach: usize) -> impl Iterator<Item = (u32, &str)> + Clone {
    let (mut rest, mut number) = (text, 1);
    let at_delimiter = |c: Option<char>| c.is_none_or(|c| c == '\n' || DELIMITERS.contains(&c));
    std::iter::from_fn(move || {
        let line_end = |from: usize| rest[from..].find('\n').map_or(rest.len(), |at| from + at);
        let mut end = line_end(0);
        let line = &rest[..end];
        let opens = |(at, _): (usize, &str)| at_delimiter(line[..at].chars().next_back());
        if line.matches('"').count() % 2 == 1
            && line.match_indices('"').any(opens)
            && comment_start(line) == end
        {
            let quotes = rest[end..]
                .bytes()
                .take(reach)
                .enumerate()
                .filter(|&(_, byte)| byte == b'"');
            // Doubled quotes are part of the text, so the closing one is an odd one.
            let mut odd = quotes.step_by(2).map(|(at, _)| end + at + 1);
            let close = odd.find(|&after| !rest[after..].starts_with('"'));
            if let Some(after) = close.filter(|&after| at_delimiter(rest[after..].chars().next())) {
                end = line_end(after);
            }
        }
        let record = (!rest.is_empty()).then_some((number, &rest[..end]))?;
        number += 1 + rest[..end].matches('\n').count() as u32;
        rest = rest.get(end + 1..).unwrap_or_default();
        Some(record)
    })
}

/// The line before its comment, and that comment. Empty rows and ruled lines have no content.
pub fn split_comment(line: &str) -> (&str, &str) {
    // Only at the start is % a comment, and not a per cent sign.
    let start = match line.trim_start().starts_with('%') {
        true => 0,
        false => comment_start(line),
    };
    let (content, comment) = line.split_at(start);
    let comment = comment.trim().trim_start_matches(['#', '!', '/', '%', ' ']);
    (if is_filler(content) { "" } else { content }, comment)
}

fn comment_start(line: &str) -> usize {
    let ends_cell = |c: char| c.is_whitespace() || c == '"' || DELIMITERS.contains(&c);
    let (mut quoted, mut cell_end) = (false, 0);
    for (at, byte) in line.bytes().enumerate() {
        match byte {
            _ if at < cell_end => {}
            b'"' => quoted = !quoted,
            _ if quoted => {}
            // What a spreadsheet shows in place of a number must not hide its row.
            b'#' => {
                let mut cells = line[at..].split(ends_cell);
                let cell = cells.next().unwrap_or_default();
                let follows_another = cell_end > 0;
                cell_end = at + cell.len();
                let in_row = follows_another
                    || line[cell_end..].starts_with(DELIMITERS)
                    || cells.find(|next| !next.is_empty()).is_none_or(is_value);
                if !(in_row && stands_for_number(cell)) {
                    return at;
                }
            }
            b'!' => return at,
            b'/' if line[at..].starts_with("//") && !line[..at].ends_with(':') => return at,
            _ => {}
        }
    }
    line.len()
}

/// Whether there are only separators and brackets, or a ruled line.
fn is_filler(content: &str) -> bool {
    let separates = |c: char| c.is_whitespace() || ",;|\"'`&/\\()[]{}".contains(c);
    let rules = |c: char| "-=_+:~<>\u{2014}".contains(c) || ('\u{2500}'..='\u{259f}').contains(&c);
    let lengths = || {
        let pieces = content.split(separates).filter(|piece| !piece.is_empty());
        pieces.map(|piece| piece.chars().count())
    };
    content.chars().all(|c| separates(c) || rules(c))
        && (lengths().any(|length| length >= RUN) || !(1..SPACED_RULE).contains(&lengths().count()))
}

/// Whether this is only stars, or only `#`: an overflow, or a banner.
pub(super) fn is_run(text: &str) -> bool {
    let only = |mark: u8| text.bytes().all(|byte| byte == mark);
    text.len() >= RUN && (only(b'*') || only(b'#'))
}

/// Whether a program or a person wrote this where a number could not be given.
pub(super) fn stands_for_number(cell: &str) -> bool {
    // The translations of #N/A that have no slash.
    const NOT_AVAILABLE: [&str; 5] = ["NV", "YOK", "BRAK", "HIÁNYZIK", "NENÍ_K_DISPOZICI"];
    let is_error = |name: &str| {
        let marked = name.ends_with(['!', '?']) || name.contains('/');
        let capitals = name.contains(char::is_uppercase) && !name.contains(char::is_lowercase);
        (marked && capitals) || NOT_AVAILABLE.contains(&name)
    };
    let unsigned = cell.trim_start_matches(['+', '-']);
    let words = ["nan", "inf", "infinity", "n/a", "na", "null", "none"];
    is_run(cell)
        || cell.strip_prefix('#').is_some_and(is_error)
        || ["-", "--", "\u{2013}", "\u{2014}", "?", "??", "???", "**"].contains(&cell)
        || words.iter().any(|word| unsigned.eq_ignore_ascii_case(word))
}

/// Whether a cell is meant as a number, even if it is a mistyped one.
pub fn looks_numeric(cell: &str) -> bool {
    let unsigned = cell.trim_start_matches(['+', '-', '\u{2212}', '\u{2013}', '.', ',']);
    unsigned.starts_with(|c: char| c.is_ascii_digit())
}

/// Whether a cell is a number, or stands for one.
pub fn is_value(cell: &str) -> bool {
    looks_numeric(cell) || stands_for_number(cell)
}

/// The cells of a line, without quotes, padding and empty ones. A comma that stays in a
/// cell is a decimal comma.
pub fn split(line: &str) -> Vec<&str> {
    let line = line.trim_end_matches([';', ',', '&', ' ', '\t']);
    if line.contains([';', '|']) {
        return split_at(line, |c| c == ';' || c == '|');
    }
    if !line.contains('.') {
        let words = split_at(line, char::is_whitespace);
        let decimal = |word: &&str| {
            word.matches(',').count() <= 1 && !word.starts_with(',') && !word.ends_with(',')
        };
        if words.len() > 1 && words.iter().all(decimal) {
            return words;
        }
    }
    split_at(line, |c| c == ',' || c.is_whitespace())
}

/// The cells that are not empty.
pub(super) fn split_at(line: &str, separates: impl Fn(char) -> bool) -> Vec<&str> {
    let cells = between(line, separates);
    cells.filter(|cell| !cell.is_empty()).collect()
}

/// The cells between delimiters, so that an empty one keeps the others in their columns.
pub(super) fn fields(line: &str, delimiter: char) -> Vec<&str> {
    let line = line.trim_end_matches([delimiter, '&', ' ', '\t']);
    let line = line
        .trim_start_matches(' ')
        .strip_prefix('|')
        .unwrap_or(line);
    between(line, move |c| c == delimiter).collect()
}

/// How many cells the delimiters make, with the empty ones at the end.
pub(super) fn count(line: &str, delimiter: Option<char>) -> usize {
    between(line.trim_matches([' ', '|']), |c| Some(c) == delimiter).count()
}

/// Splits at the separators that are not between double quotes.
fn between(line: &str, separates: impl Fn(char) -> bool) -> impl Iterator<Item = &str> {
    let mut quoted = false;
    let cells = line.split(move |c| {
        quoted ^= c == '"';
        !quoted && separates(c)
    });
    cells.map(|cell| cell.trim_matches(|c: char| c.is_whitespace() || c == '"' || c == '\''))
}

/// The start of a text, escaped for a terminal.
pub fn quoted(text: &str) -> String {
    let start: String = text.trim().chars().take(QUOTED_CHARACTERS).collect();
    format!("{start:?}")
}
