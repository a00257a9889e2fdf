//! The real numbers of a file, with just enough syntax to tell code from comments.
//!
//! Whole numbers are left out: they are sizes, indices and labels. Only a 0 in an array stays,
//! and the weight 2 of the one-point rule.

use anyhow::{Result, ensure};

use super::storage::Storage;
use super::syntax::{FIXED_FORM_MARGIN, Syntax};
use super::token::{Token, ends_in_word, hexadecimal, is_in_word, word};
use crate::check::candidate::Column;
use crate::read::{Number, Place, Role};

/// All 1000 rules, with r and u, have two million.
/// The unit tests have a lower limit, since reaching this one would take them a minute.
const MAX_LITERALS: usize = if cfg!(test) { 50_000 } else { 5_000_000 };
/// Above the subscripts of any table, even one of pairs in a flat array.
const SUBSCRIPT_BASE: i32 = 1 << 12;
/// With so many digits, 0.125 or 2 is written as the entries of a table are.
const PADDED_DIGITS: i16 = 6;

/// Whether to leave out a line.
pub type Skip<'a> = &'a dyn Fn(Place, &str) -> bool;

#[derive(Clone, Copy)]
pub struct Literal {
    pub number: Number,
    pub place: Place,
    /// Of its last digit.
    pub unit: f32,
    pub in_comment: bool,
    /// Only punctuation parts it from the literal before, as in an array.
    pub listed: bool,
    /// A compiler rounds it to single precision.
    pub single: bool,
    /// It is in a formula, or is assigned to a plain name and is not `padded` or `named`.
    pub scalar: bool,
    /// It has the digits of a table's entry.
    pub padded: bool,
    /// It starts what is assigned to a name like `x1` or `weights`.
    pub named: Option<Column>,
    /// Of the element that it is assigned to. Several are combined, so that a step in any one of
    /// them is always the same step in this.
    pub subscript: Option<i32>,
}

impl Literal {
    fn new(number: Number, place: Place) -> Self {
        Self {
            number,
            place,
            unit: 10f32.powi(number.precision().last_place.into()),
            in_comment: false,
            listed: true,
            single: false,
            scalar: false,
            padded: false,
            named: None,
            subscript: None,
        }
    }
}

fn check_count(count: usize) -> Result<()> {
    ensure!(
        count <= MAX_LITERALS,
        "it has more than the limit of {MAX_LITERALS} real numbers"
    );
    Ok(())
}

pub fn of_array(values: &[f64]) -> Result<Vec<Literal>> {
    check_count(values.len())?;
    let finite = values
        .iter()
        .zip(0..)
        .filter(|(value, _)| value.is_finite());
    Ok(finite
        .map(|(&value, k)| Literal::new(Number::binary(value), Place::Index(k)))
        .collect())
}

/// Those in code, and then those in comments, so that neither interrupts the other.
pub fn of_text(text: &str, syntax: Syntax, skip: Skip) -> Result<Vec<Literal>> {
    let syntax = syntax.or_guess(text);
    let mut lexer = Lexer {
        syntax,
        storage: Storage::new(syntax),
        code: Stream::default(),
        comments: Stream::default(),
        in_block_comment: false,
    };
    for (place, line) in (1..).map(Place::Line).zip(text.lines()) {
        if !skip(place, line) {
            lexer.line(line.as_bytes(), place)?;
        }
    }
    let (mut code, comments) = (lexer.code, lexer.comments);
    code.literals.extend(comments.literals);
    Ok(code.literals)
}

#[derive(Default)]
struct Stream {
    literals: Vec<Literal>,
    /// Whether there has been no word and no `=` since the last of them.
    listing: bool,
}

impl Stream {
    fn narrow_last_list(&mut self) {
        for literal in self.literals.iter_mut().rev() {
            if std::mem::replace(&mut literal.single, true) || !literal.listed {
                break;
            }
        }
    }
}

struct Lexer {
    syntax: Syntax,
    storage: Storage,
    code: Stream,
    comments: Stream,
    in_block_comment: bool,
}

impl Lexer {
    fn line(&mut self, line: &[u8], place: Place) -> Result<()> {
        let fixed = self.syntax == Syntax::FixedFortran;
        let mut in_line_comment = match line {
            [b'c' | b'C' | b'*', ..] if fixed => true,
            [b'c' | b'C', b' ', ..] => !self.syntax.is_fortran() && !line.contains(&b'='),
            _ => false,
        };
        let (line, continued) = match line.split_at_checked(FIXED_FORM_MARGIN) {
            Some(([label @ .., mark], rest)) if fixed && label.iter().all(|&byte| byte == b' ') => {
                (rest, *mark != b' ')
            }
            _ => (line, false),
        };
        if !(continued || in_line_comment || matches!(line.trim_ascii(), [] | [b'!', ..])) {
            self.storage.new_line();
        }
        let (mut at, mut quoted) = (0, false);
        while at < line.len() {
            let (before, rest) = line.split_at(at);
            let in_comment = in_line_comment || self.in_block_comment;
            at += match rest {
                [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] if !ends_in_word(before) => {
                    self.number(before, rest, place, in_comment)?
                }
                [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
                    let (word, after) = rest.split_at(word(rest).len());
                    // One letter may be the mark of a continuation line.
                    self.stream(in_comment).listing &= word.len() == 1;
                    if !in_comment && self.storage.word(word, after) {
                        self.code.narrow_last_list();
                    }
                    word.len()
                }
                [b'*', b'/', ..] if self.in_block_comment => {
                    self.in_block_comment = false;
                    2
                }
                [b'/', b'*', ..] if !quoted && !in_comment && !self.syntax.is_fortran() => {
                    self.in_block_comment = true;
                    2
                }
                _ => {
                    self.stream(in_comment).listing &= rest[0] != b'=';
                    quoted ^= rest[0] == b'"';
                    in_line_comment |= !quoted && !in_comment && starts_comment(before, rest);
                    if !(quoted || in_comment || in_line_comment) {
                        self.storage.mark(rest[0]);
                    }
                    1
                }
            };
        }
        Ok(())
    }

    fn stream(&mut self, in_comment: bool) -> &mut Stream {
        match in_comment {
            true => &mut self.comments,
            false => &mut self.code,
        }
    }

    /// Takes the number at the start of `rest`, and returns its length.
    fn number(
        &mut self,
        before: &[u8],
        rest: &[u8],
        place: Place,
        in_comment: bool,
    ) -> Result<usize> {
        let stream = self.stream(in_comment);
        let (listed, last) = (
            stream.listing,
            stream.literals.last().map(|last| last.number.value),
        );
        let name = self.storage.name().filter(|_| !listed && !in_comment);
        let named = match name.map(Role::of) {
            Some(Role::Node) => Some(Column::Nodes),
            Some(Role::Weight) => Some(Column::Weights),
            _ => None,
        };
        let negative = is_negated(before);
        let (length, number, suffixed) = match hexadecimal(rest) {
            Some((length, value)) => {
                let number = Number::binary(if negative { -value } else { value });
                (
                    length,
                    Some(number),
                    matches!(word(&rest[length..]), b"f" | b"F"),
                )
            }
            None => {
                let token = Token::new(rest);
                let in_array = listed && before.trim_ascii_end().ends_with(b",");
                let is_weight = last == Some(multiexp::rule(1).nodes()[0])
                    && (in_array || named == Some(Column::Weights));
                let counts =
                    |whole: &[u8]| (whole == b"0" && in_array) || (whole == b"2" && is_weight);
                let is_single_kind = |kind: &[u8]| self.storage.is_single_kind(kind);
                let single = token.is_single(self.syntax.is_fortran(), is_single_kind);
                (token.length, token.number(negative, counts), single)
            }
        };
        let Some(number) = number else {
            return Ok(length);
        };
        check_count(self.code.literals.len() + self.comments.literals.len() + 1)?;
        let padded = !in_comment && number.precision().significant >= PADDED_DIGITS;
        let literal = Literal {
            in_comment,
            listed,
            single: !in_comment && (self.storage.literal(listed) || suffixed),
            scalar: is_in_formula(before, &rest[length..])
                || (is_assigned(before) && !padded && named.is_none()),
            padded,
            named,
            subscript: subscript(before),
            ..Literal::new(number, place)
        };
        let stream = self.stream(in_comment);
        stream.literals.push(literal);
        stream.listing = true;
        Ok(length)
    }
}

/// Whether the rest of the line is a comment, in any of the languages.
fn starts_comment(before: &[u8], rest: &[u8]) -> bool {
    match rest {
        [b'#', after @ ..] => !after.starts_with(b"define") && !after.starts_with(b"["),
        // `!=`, `(!done)`, LaTeX's `\!`, Rust's `vec![` and Julia's `push!(` are code.
        [b'!', b'=', ..] => !before.trim_ascii_end().last().is_some_and(is_in_word),
        [b'!', b'(' | b'[' | b'{', ..] if ends_in_word(before) => false,
        [b'!', ..] => !matches!(before.last(), Some(b'(' | b'\\')),
        [b'/', b'/', ..] => before.last() != Some(&b':'),
        // Elsewhere it is a remainder, a component or a per cent sign.
        [b'%', ..] => matches!(
            before.trim_ascii_end(),
            [] | [.., b'\\', b'\\'] | [.., b',' | b';']
        ),
        _ => false,
    }
}

/// Whether it goes to a plain name.
fn is_assigned(before: &[u8]) -> bool {
    let name = before.trim_ascii_end().strip_suffix(b"=");
    name.is_some_and(|name| ends_in_word(name.trim_ascii_end()))
}

fn is_in_formula(before: &[u8], after: &[u8]) -> bool {
    before.trim_ascii_end().ends_with(b"*") || after.trim_ascii_start().starts_with(b"*")
}

/// The whole numbers in `x(3, 23) =` or `x[23][2] =`.
fn subscript(before: &[u8]) -> Option<i32> {
    let element = before.trim_ascii_end().strip_suffix(b"=")?.trim_ascii_end();
    let in_brackets = |byte: &&u8| byte.is_ascii_digit() || b"()[], ".contains(byte);
    let tail = &element[element.len() - element.iter().rev().take_while(in_brackets).count()..];
    let brackets = &tail[tail.iter().position(|byte| b"([".contains(byte))?..];
    let numbers = brackets.split(|byte| !byte.is_ascii_digit());
    let numbers = numbers.filter_map(|digits| str::from_utf8(digits).ok()?.parse::<i32>().ok());
    numbers.reduce(|combined, next| combined.wrapping_mul(SUBSCRIPT_BASE).wrapping_add(next))
}

/// Whether a minus sign belongs to the number that follows.
fn is_negated(before: &[u8]) -> bool {
    let signs: [&[u8]; 3] = [b"-", b"$-$", "\u{2212}".as_bytes()];
    let trimmed = before.trim_ascii_end();
    let Some(rest) = signs.iter().find_map(|sign| trimmed.strip_suffix(*sign)) else {
        return false;
    };
    // With a space after it, it may be a subtraction or a list's bullet.
    let opens = |byte: &u8| b",=([{/&".contains(byte);
    trimmed.len() == before.len() || rest.trim_ascii_end().last().is_some_and(opens)
}
