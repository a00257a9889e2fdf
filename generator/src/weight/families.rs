//! The named weights. Each is evaluated as ln μ in double-double, so that its rules come
//! out within 1 ulp and its tail cannot underflow.

use super::{Density, Weight};
use crate::dd::{Dd, dd, ln, minus_ln};
use crate::error::{Result, check_range};

fn family(
    start: f64,
    end: f64,
    ln_mu: impl Fn(Dd, Dd) -> Dd + Send + Sync + 'static,
) -> Weight<'static> {
    let density = Density::Logarithm(Box::new(ln_mu));
    Weight {
        start,
        end,
        density,
    }
}

fn checked_exponent(exponent: f64) -> Result<Dd> {
    check_range("the exponent", exponent, -0.9, 20.0).map(|()| dd(exponent))
}

impl Weight<'static> {
    /// x^`exponent` (−ln x)^`power` on [0, 1]. MultiExp's weight is `log_power(0.0, 2.0)`.
    ///
    /// # Errors
    /// `exponent` is not from −0.9 to 20, or `power` is not from 0 to 6.
    pub fn log_power(exponent: f64, power: f64) -> Result<Self> {
        let exponent = checked_exponent(exponent)?;
        check_range("the power", power, 0.0, 6.0)?;
        Ok(family(0.0, 1.0, move |x, complement| {
            let minus_ln_x = minus_ln(x, complement);
            dd(power) * ln(minus_ln_x) - exponent * minus_ln_x
        }))
    }

    /// The Rys weight exp(−T t²) on 0 ≤ t ≤ 1, in the variable x = t²: the nodes are t², and
    /// Σ wᵢ xᵢᵏ is the Boys function Fₖ(T).
    ///
    /// # Errors
    /// `t` is not from 0 to 10⁴.
    pub fn rys(t: f64) -> Result<Self> {
        check_range("T", t, 0.0, 1e4)?;
        Ok(family(0.0, 1.0, move |x, _| {
            -(dd(t) * x + dd(0.5) * ln(x) + Dd::LN_2)
        }))
    }

    /// x^`exponent` exp(−x²) on [0, ∞).
    ///
    /// # Errors
    /// `exponent` is not from −0.9 to 20.
    pub fn maxwell(exponent: f64) -> Result<Self> {
        let exponent = checked_exponent(exponent)?;
        Ok(family(0.0, f64::INFINITY, move |x, _| {
            exponent * ln(x) - x * x
        }))
    }

    /// x^`exponent` exp(−x) on [0, ∞).
    ///
    /// # Errors
    /// `exponent` is not from −0.9 to 20.
    pub fn laguerre(exponent: f64) -> Result<Self> {
        let exponent = checked_exponent(exponent)?;
        Ok(family(0.0, f64::INFINITY, move |x, _| exponent * ln(x) - x))
    }

    /// 1 on [−1, 1].
    pub fn legendre() -> Self {
        family(-1.0, 1.0, |_, _| Dd::ZERO)
    }
}
