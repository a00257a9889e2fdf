//! A number, and how many digits it was given with.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number {
    pub value: f64,
    /// The power of ten of the last digit.
    last_place: i16,
    significant: i16,
}

impl Number {
    /// One that was never rounded to decimal digits.
    pub(super) fn binary(value: f64) -> Self {
        Self {
            value,
            last_place: -400,
            significant: 400,
        }
    }

    /// Reads a decimal point or comma, and the exponents of C and Fortran: `1.5e-3`,
    /// `1.5D-03`, `1.5-103` and `1.5e-3_dp`. A number beyond `f64` is `None`.
    pub(super) fn parse(cell: &str) -> Option<Self> {
        let mut text = cell
            .to_ascii_lowercase()
            .replace(['\u{2212}', '\u{2013}'], "-")
            .replace(',', ".");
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
        let value: f64 = format!("{mantissa}e{exponent}").parse().ok()?;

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

    /// How far rounding to the digits of this column can move a value of a given size.
    ///
    /// A column has either a fixed number of decimals or of significant digits. Its longest
    /// entries show how many, so one that is cut short earns no allowance.
    pub fn rounding(column: &[Self]) -> impl Fn(f64) -> f64 + use<> {
        let last_place = column
            .iter()
            .map(|number| number.last_place)
            .min()
            .unwrap_or(0);
        let significant = column
            .iter()
            .map(|number| number.significant)
            .max()
            .unwrap_or(0);
        move |size| {
            let by_digits = size.log10().floor() as i32 + 1 - i32::from(significant);
            0.5 * 10f64.powi(by_digits.max(last_place.into()))
        }
    }
}
