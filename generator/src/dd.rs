//! Scalar double-double numbers (106 bits), from the `qd` crate.

/// The unevaluated sum `.0 + .1`, where `.0` is that sum rounded to `f64`.
pub(crate) use qd::Quad as Dd;

pub(crate) const fn dd(value: f64) -> Dd {
    Dd::from_f64(value)
}

/// `a + b`, exactly.
pub(crate) fn sum(a: f64, b: f64) -> Dd {
    let hi = a + b;
    let b_part = hi - a;
    Dd(hi, (a - (hi - b_part)) + (b - b_part))
}

/// `|a - b|`, rounded.
pub(crate) fn distance(a: Dd, b: Dd) -> f64 {
    (a - b).0.abs()
}

/// ln x. `Dd::ln` stops at first order, which loses digits when |ln x| is large.
pub(crate) fn ln(x: Dd) -> Dd {
    let guess = dd(x.0.ln());
    let t = x * (-guess).exp() - Dd::ONE;
    guess + (t - dd(0.5 * t.0 * t.0))
}

/// −ln x, with full relative accuracy near 1 thanks to `complement` = 1 − x.
pub(crate) fn minus_ln(x: Dd, complement: Dd) -> Dd {
    if complement.0 > 0.03 {
        return -ln(x);
    }
    // 2 atanh s; s² < 2.4e-4, so the tenth term is below 2⁻¹⁰⁶.
    let s = complement / (dd(2.0) - complement);
    let series = (0..10).rev().fold(Dd::ZERO, |tail, k| {
        tail * s * s + dd(f64::from(2 * k + 1)).recip()
    });
    dd(2.0) * s * series
}

/// The largest of the values, or NaN if one of them is: `f64::max` would hide it.
pub(crate) fn worst(values: impl IntoIterator<Item = f64>) -> f64 {
    let larger = |a: f64, b: f64| if a >= b || a.is_nan() { a } else { b };
    values.into_iter().fold(0.0, larger)
}
