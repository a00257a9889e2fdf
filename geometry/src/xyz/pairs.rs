//! The pairs key=value of a comment, by the specification of extended XYZ in libAtoms/extxyz.
//!
//! Keys and values may be quoted, and spaces may stand round the `=`. Unlike there, other words
//! are passed over, since a comment may be any text, and single quotes serve as they do in ASE.

/// Each with the character that closes it.
const OPENERS: [(char, char); 4] = [('"', '"'), ('\'', '\''), ('[', ']'), ('{', '}')];

/// Without their outermost quotes or brackets.
pub(super) fn pairs(comment: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut items = Items {
        rest: comment,
        unclosed: [false; 4],
    };
    std::iter::from_fn(move || {
        loop {
            let key = items.next()?;
            if let Some(rest) = items.rest.trim_start().strip_prefix('=') {
                items.rest = rest;
                let value = items.next()?;
                // In `note= Lattice="…"` the note is empty.
                match items.rest.starts_with('=') && rest.starts_with(char::is_whitespace) {
                    true => items.rest = rest,
                    false => return Some((key, value)),
                }
            }
        }
    })
}

struct Items<'a> {
    rest: &'a str,
    /// The openers that were found to have no end, and are plain text from then on.
    unclosed: [bool; 4],
}

impl<'a> Items<'a> {
    fn next(&mut self) -> Option<&'a str> {
        let separates = |c: char| c.is_whitespace() || "=,;".contains(c);
        let text = self.rest.trim_start_matches(separates);
        let first = text.chars().next()?;
        let kind = OPENERS.iter().position(|&(open, _)| open == first);
        if let Some(kind) = kind.filter(|&kind| !self.unclosed[kind]) {
            if let Some(end) = closing(text, OPENERS[kind]) {
                self.rest = &text[end + 1..];
                return Some(&text[1..end]);
            }
            self.unclosed[kind] = true;
        }
        let (item, rest) = text.split_at(first_unescaped(text, separates).unwrap_or(text.len()));
        self.rest = rest;
        Some(item)
    }
}

/// Where the quotes or brackets end that `text` starts with.
fn closing(text: &str, (open, close): (char, char)) -> Option<usize> {
    let (mut depth, mut quoted) = (1, false);
    let end = first_unescaped(&text[1..], |c| {
        quoted ^= c == '"' && open != close;
        if !quoted && c == close {
            depth -= 1;
        } else if !quoted && c == open {
            depth += 1;
        }
        depth == 0
    });
    end.map(|end| end + 1)
}

fn first_unescaped(text: &str, mut wanted: impl FnMut(char) -> bool) -> Option<usize> {
    let mut escaped = false;
    text.find(|c| {
        let counts = !escaped && c != '\\';
        escaped = !escaped && c == '\\';
        counts && wanted(c)
    })
}

/// The entries of an array in any of its forms, row by row.
pub(super) fn entries(value: &str) -> impl Iterator<Item = &str> {
    let entries = value.split(|c: char| c.is_whitespace() || ",[]{}\"'".contains(c));
    entries.filter(|entry| !entry.is_empty())
}
