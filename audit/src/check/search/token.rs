//! How the languages, and printed tables, spell one number.

use crate::read::Number;

/// Printed tables group the digits of a number by three or by five.
const GROUPS: [usize; 2] = [3, 5];

/// One number as it is written.
pub struct Token<'a> {
    pub length: usize,
    /// Without what groups the digits.
    mantissa: Vec<u8>,
    /// The letter or LaTeX command that brings in the exponent, its sign and its digits.
    exponent: Option<(u8, bool, &'a [u8])>,
    /// A kind, a type or a unit.
    suffix: &'a [u8],
}

impl<'a> Token<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        let mut mantissa = digits(text).to_vec();
        let mut rest = &text[mantissa.len()..];
        if rest.starts_with(b".") && !rest.starts_with(b"..") {
            let mut group = digits(&rest[1..]);
            let first = group.len();
            mantissa.push(b'.');
            mantissa.extend(group);
            rest = &rest[1 + first..];
            while let Some(next) = next_group(rest, first, group.len(), mantissa.len()) {
                group = digits(next);
                mantissa.extend(group);
                rest = &next[group.len()..];
            }
        }
        // Mathematica's precision, as in 0.125`20.
        if mantissa.contains(&b'.') && rest.starts_with(b"`") {
            rest = &rest[rest
                .iter()
                .take_while(|byte| b"`.0123456789".contains(byte))
                .count()..];
        }
        let exponent = exponent(&mut rest);
        let suffix = word(rest);
        Self {
            length: text.len() - rest.len() + suffix.len(),
            mantissa,
            exponent,
            suffix,
        }
    }

    /// `None` for a length in LaTeX, and for a whole number, unless that `counts`.
    pub fn number(&self, negative: bool, counts: impl Fn(&[u8]) -> bool) -> Option<Number> {
        let is_length = matches!(self.suffix, b"pt" | b"ex" | b"em" | b"cm" | b"mm" | b"in");
        let is_whole = self.exponent.is_none() && !self.mantissa.contains(&b'.');
        if is_length || (is_whole && !(counts(&self.mantissa) && self.suffix.is_empty())) {
            return None;
        }
        let mut text = Vec::with_capacity(self.length + 1);
        text.extend(negative.then_some(b'-'));
        text.extend(&self.mantissa);
        if let Some((_, negative, digits)) = self.exponent {
            text.push(b'e');
            text.extend(negative.then_some(b'-'));
            text.extend(digits);
        }
        Number::parse(str::from_utf8(&text).ok()?)
    }

    pub fn is_single(&self, fortran: bool, is_single_kind: impl Fn(&[u8]) -> bool) -> bool {
        let letter = self
            .exponent
            .map(|(letter, ..)| letter.to_ascii_lowercase());
        match (self.suffix, letter) {
            (b"f" | b"F" | b"f32" | b"_f32", _) | (_, Some(b'f')) => true,
            (b"", None | Some(b'e')) => fortran,
            ([b'_', kind @ ..], _) => is_single_kind(kind),
            _ => false,
        }
    }
}

/// The length and the value of a hexadecimal float, such as `0x1.8p-3`.
pub fn hexadecimal(text: &[u8]) -> Option<(usize, f64)> {
    let rest = text
        .strip_prefix(b"0x")
        .or_else(|| text.strip_prefix(b"0X"))?;
    let mantissa = &rest[..rest
        .iter()
        .take_while(|&&byte| byte.is_ascii_hexdigit() || byte == b'.')
        .count()];
    let [b'p' | b'P', exponent @ ..] = &rest[mantissa.len()..] else {
        return None;
    };
    let sign = usize::from(matches!(exponent, [b'-' | b'+', ..]));
    let (exponent, after) = exponent.split_at(sign + digits(&exponent[sign..]).len());
    let mantissa = str::from_utf8(mantissa).ok()?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let integer = u128::from_str_radix(&[whole, fraction].concat(), 16).ok()?;
    let power: i16 = str::from_utf8(exponent).ok()?.parse().ok()?;
    let value = integer as f64 * 2f64.powi(i32::from(power) - 4 * fraction.len() as i32);
    value
        .is_finite()
        .then_some((text.len() - after.len(), value))
}

/// The text from the next group of decimals on, as in `0.024_645`, `0.024'645`, `0.024\,645` and
/// `0.02464 51317`.
fn next_group(rest: &[u8], first: usize, last: usize, so_far: usize) -> Option<&[u8]> {
    let (next, spaced) = match rest {
        [b'_' | b'\'', next @ ..] | [b'\\', b',', next @ ..] => (next, false),
        [b' ' | b'~', next @ ..] => (next, true),
        _ => return None,
    };
    let length = digits(next).len();
    let in_step = GROUPS.contains(&first) && last == first && (1..=first).contains(&length);
    // Fortran's kind `_8` and a whole number after a space must not pass for a second group.
    let is_second = so_far <= first + "0.".len();
    let certain = in_step && (length == first || !is_second);
    let is_kind = rest[0] == b'_' && matches!(word(next), b"4" | b"8" | b"10" | b"16");
    let grouped = if spaced || is_kind {
        certain && next.get(length) != Some(&b'.')
    } else {
        length > 0
    };
    grouped.then_some(next)
}

/// Takes `e-3`, `D+00`, `*^-3`, `(-3)` or `\times 10^{-3}` off the start of `rest`.
fn exponent<'a>(rest: &mut &'a [u8]) -> Option<(u8, bool, &'a [u8])> {
    let skip = |text: &'a [u8], marks: &[u8]| {
        &text[text.iter().take_while(|byte| marks.contains(byte)).count()..]
    };
    let (letter, after) = match *rest {
        [b'f', b'3', b'2', ..] | [b'f', b'6', b'4', ..] => return None,
        [letter, after @ ..] if b"eEdDqQf".contains(letter) => (*letter, skip(after, b"$")),
        [b'*', b'^', after @ ..] => (b'^', after),
        [b'(', after @ ..] if matches!(skip(after, b"$"), [b'-' | b'+', ..]) => {
            (b'(', skip(after, b"$"))
        }
        _ => {
            let times: [&[u8]; 4] = [b"\\times", b"\\cdot", b"*", "\u{d7}".as_bytes()];
            let product = skip(rest, b" ${}");
            let ten = times.iter().find_map(|sign| product.strip_prefix(*sign))?;
            (b'\\', skip(skip(ten, b" ${}").strip_prefix(b"10^")?, b"{("))
        }
    };
    let minus = [&b"-"[..], "\u{2212}".as_bytes()]
        .into_iter()
        .find_map(|sign| after.strip_prefix(sign));
    let unsigned = skip(minus.or(after.strip_prefix(b"+")).unwrap_or(after), b"$");
    let digits = digits(unsigned);
    (!digits.is_empty()).then(|| {
        *rest = &unsigned[digits.len()..];
        (letter, minus.is_some(), digits)
    })
}

pub fn is_in_word(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_'
}

pub fn ends_in_word(text: &[u8]) -> bool {
    text.last().is_some_and(is_in_word)
}

pub fn word(text: &[u8]) -> &[u8] {
    &text[..text.iter().take_while(|byte| is_in_word(byte)).count()]
}

pub fn digits(text: &[u8]) -> &[u8] {
    &text[..text.iter().take_while(|byte| byte.is_ascii_digit()).count()]
}
