//! A number, and how many digits it was given with.

/// More digits than any `f64` needs, at any size.
const BINARY_DIGITS: i16 = 400;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number {
    pub value: f64,
    /// The power of ten of the last digit.
    last_place: i16,
    significant: i16,
}

impl Number {
    /// One that was never rounded to decimal digits.
    pub fn binary(value: f64) -> Self {
        Self {
            value,
            last_place: -BINARY_DIGITS,
            significant: BINARY_DIGITS,
        }
    }

    /// Reads a decimal point or comma, and the exponents of C and Fortran: `1.5e-3`,
    /// `1.5D-03`, `1.5-103` and `1.5e-3_dp`, and Mathematica's `1.5*^-3`. A number beyond `f64` is `None`.
    pub fn parse(cell: &str) -> Option<Self> {
        let plain = |c: char| match c {
            '\u{2212}' | '\u{2013}' => '-',
            ',' => '.',
            _ => c.to_ascii_lowercase(),
        };
        if !cell.starts_with(|c: char| matches!(plain(c), '0'..='9' | '+' | '-' | '.')) {
            return None;
        }
        let mut text = String::with_capacity(cell.len());
        text.extend(cell.chars().map(plain));
        if text.contains('*') {
            text = text.replace("*^", "e");
        }
        if let Some(kind) = ["_dp", "_wp", "_8", "_real64"]
            .iter()
            .find(|kind| text.ends_with(*kind))
        {
            text.truncate(text.len() - kind.len());
        }
        let bare_exponent = text
            .rfind(['+', '-'])
            .filter(|&at| at > 0 && at + 4 == text.len() && text[..at].contains('.'));
        let (mantissa, exponent) = match (text.split_once(['e', 'd', 'q']), bare_exponent) {
            (Some(parts), _) => parts,
            (None, Some(at)) => text.split_at(at),
            (None, None) => (text.as_str(), "0"),
        };
        let exponent: i16 = exponent.parse().ok()?;
        let value = text
            .parse()
            .or_else(|_| format!("{mantissa}e{exponent}").parse());
        let value: f64 = value.ok()?;

        let count = |length: usize| i16::try_from(length).ok();
        let decimals = count(mantissa.split_once('.').map_or(0, |(_, after)| after.len()))?;
        let digits = mantissa.bytes().filter(u8::is_ascii_digit);
        let significant = count(digits.skip_while(|&digit| digit == b'0').count())?;
        let last_place = exponent.checked_sub(decimals)?;
        let in_range = value.is_finite() && (value != 0.0 || significant == 0);
        in_range.then_some(Self {
            value,
            last_place,
            significant,
        })
    }

    /// Whether it was read from decimal digits.
    pub fn is_decimal(self) -> bool {
        self.significant != BINARY_DIGITS
    }

    pub fn precision(self) -> Precision {
        Precision {
            last_place: self.last_place,
            significant: self.significant,
        }
    }
}

/// The digits of a number or a column: a fixed number either of decimals or of significant
/// digits.
#[derive(Clone, Copy, Debug)]
pub struct Precision {
    /// The power of ten of the last digit.
    pub last_place: i16,
    pub significant: i16,
}

impl Precision {
    pub fn significant(digits: i16) -> Self {
        Self {
            last_place: -BINARY_DIGITS,
            significant: digits,
        }
    }

    /// The longest entries show what a column has, so one that is cut short earns no allowance.
    pub fn of(column: impl Iterator<Item = Number>) -> Option<Self> {
        column.map(Number::precision).reduce(Self::finer)
    }

    pub fn finer(self, other: Self) -> Self {
        Self {
            last_place: self.last_place.min(other.last_place),
            significant: self.significant.max(other.significant),
        }
    }

    /// The unit of the last digit that a value of this size is given with.
    pub fn unit(self, size: f64) -> f64 {
        let by_digits = size.log10().floor() as i32 + 1 - i32::from(self.significant);
        10f64.powi(by_digits.max(self.last_place.into()))
    }
}
