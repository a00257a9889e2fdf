use crate::ln::minus_ln;
use crate::{Error, Rule};

/// A radial grid: ∫₀^∞ r² f(r) dr ≈ Σ u f(r). **The weights u hold r², but not 4π.**
///
/// The shells run from the nucleus outward, which is the reverse of the rule's nodes. They
/// are computed on demand, with the same bits in a `const` and at run time. At R = 1, r is
/// within 1 ulp and u within 2 ulp of the correctly rounded true value.
///
/// The `plain` methods give the weights u / r² for ∫₀^∞ g(r) dr, which PySCF and
/// IntegratorXX expect.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Radial {
    rule: Rule,
    scale: f64,
}

/// Whether the weights hold r².
const SPHERICAL: bool = true;
const PLAIN: bool = false;

#[expect(clippy::len_without_is_empty, reason = "a grid is never empty")]
impl Radial {
    #[inline]
    pub(crate) const fn new(rule: Rule, scale: f64) -> Result<Self, Error> {
        if !(scale > 0.0 && scale.is_finite()) {
            return Err(Error::InvalidScale { scale });
        }
        // u grows outward, so the two ends bound it.
        let grid = Self { rule, scale };
        let inner = grid.shell::<SPHERICAL>(0).1;
        let outer = grid.shell::<SPHERICAL>(rule.len() - 1).1;
        if (scale * scale * scale).is_normal() && inner.is_normal() && outer.is_normal() {
            Ok(grid)
        } else {
            Err(Error::ScaleOutOfRange { scale })
        }
    }

    /// The number of shells.
    ///
    /// ```
    /// assert_eq!(multiexp::rule(23).radial(1.3).len(), 23);
    /// ```
    #[inline]
    #[must_use]
    pub const fn len(&self) -> usize {
        self.rule.len()
    }

    /// The scale R.
    ///
    /// ```
    /// assert_eq!(multiexp::rule(23).radial(1.3).scale(), 1.3);
    /// ```
    #[inline]
    #[must_use]
    pub const fn scale(&self) -> f64 {
        self.scale
    }

    /// The pairs (r, u), with r ascending.
    ///
    /// ```
    /// let (outermost, _) = multiexp::rule(23).radial(1.0).iter().next_back().unwrap();
    /// assert!((outermost - 6.498369550171939).abs() < 1e-15);
    /// ```
    #[inline]
    pub fn iter(
        &self,
    ) -> impl ExactSizeIterator<Item = (f64, f64)> + DoubleEndedIterator + Clone + use<> {
        self.shells::<SPHERICAL>()
    }

    /// Writes the radii and the weights.
    ///
    /// ```
    /// let (mut r, mut u) = ([0.0; 30], [0.0; 30]);
    /// multiexp::rule(30).radial(1.5).fill(&mut r, &mut u);
    /// assert!(r.is_sorted() && u[0] > 0.0);
    /// ```
    ///
    /// # Panics
    /// Unless both slices have exactly [`len`](Self::len) elements.
    #[track_caller]
    pub fn fill(&self, r: &mut [f64], u: &mut [f64]) {
        self.fill_slices::<SPHERICAL>(r, u);
    }

    /// The radii and the weights as arrays, also in a `const`.
    ///
    /// ```
    /// const GRID: ([f64; 1], [f64; 1]) = multiexp::rule(1).radial(1.0).to_arrays();
    /// assert_eq!(GRID.1, [16.0]);
    /// ```
    ///
    /// # Panics
    /// Unless `N` is [`len`](Self::len).
    #[must_use]
    #[track_caller]
    pub const fn to_arrays<const N: usize>(&self) -> ([f64; N], [f64; N]) {
        self.arrays::<SPHERICAL, N>()
    }

    /// ∫₀^∞ r² f(r) dr, as Σ u f(r).
    ///
    /// ```
    /// let integral = multiexp::rule(5).radial(1.0).integrate(|r| (-2.0 * r).exp());
    /// assert!((integral - 0.25).abs() < 1e-15);
    /// ```
    pub fn integrate(&self, mut f: impl FnMut(f64) -> f64) -> f64 {
        self.iter().map(|(r, u)| u * f(r)).sum()
    }

    /// Like [`iter`](Self::iter), with the weights u / r² for ∫₀^∞ g(r) dr.
    ///
    /// ```
    /// let grid = multiexp::rule(5).radial(1.0);
    /// let integral: f64 = grid.iter_plain().map(|(r, dr)| dr * r * r * (-r).exp()).sum();
    /// assert!((integral - 2.0).abs() < 1e-14);
    /// ```
    #[inline]
    pub fn iter_plain(
        &self,
    ) -> impl ExactSizeIterator<Item = (f64, f64)> + DoubleEndedIterator + Clone + use<> {
        self.shells::<PLAIN>()
    }

    /// Like [`fill`](Self::fill), with the weights u / r².
    ///
    /// ```
    /// let (mut r, mut dr) = ([0.0], [0.0]);
    /// multiexp::rule(1).radial(1.0).fill_plain(&mut r, &mut dr);
    /// assert!((dr[0] * r[0] * r[0] - 16.0).abs() < 1e-14);
    /// ```
    ///
    /// # Panics
    /// Unless both slices have exactly [`len`](Self::len) elements.
    #[track_caller]
    pub fn fill_plain(&self, r: &mut [f64], dr: &mut [f64]) {
        self.fill_slices::<PLAIN>(r, dr);
    }

    /// Like [`to_arrays`](Self::to_arrays), with the weights u / r².
    ///
    /// ```
    /// const GRID: ([f64; 1], [f64; 1]) = multiexp::rule(1).radial(1.0).to_plain_arrays();
    /// assert!((GRID.1[0] - 16.0 / 8f64.ln().powi(2)).abs() < 1e-14);
    /// ```
    ///
    /// # Panics
    /// Unless `N` is [`len`](Self::len).
    #[must_use]
    #[track_caller]
    pub const fn to_plain_arrays<const N: usize>(&self) -> ([f64; N], [f64; N]) {
        self.arrays::<PLAIN, N>()
    }

    #[inline]
    const fn map<const KIND: bool>(scale: f64, x: f64, w: f64, residual: i32) -> (f64, f64) {
        let r = minus_ln(x, residual);
        let weight = match KIND {
            SPHERICAL => scale * scale * scale * (w / x),
            PLAIN => scale * (w / x / (r * r)),
        };
        (scale * r, weight)
    }

    #[inline]
    const fn shell<const KIND: bool>(&self, index: usize) -> (f64, f64) {
        let (rule, i) = (self.rule, self.len() - 1 - index);
        Self::map::<KIND>(
            self.scale,
            rule.nodes()[i],
            rule.weights()[i],
            rule.residuals[i],
        )
    }

    #[inline]
    fn shells<const KIND: bool>(
        &self,
    ) -> impl ExactSizeIterator<Item = (f64, f64)> + DoubleEndedIterator + Clone + use<KIND> {
        let grid = *self;
        (0..grid.len()).map(move |index| grid.shell::<KIND>(index))
    }

    #[track_caller]
    fn fill_slices<const KIND: bool>(&self, radii: &mut [f64], weights: &mut [f64]) {
        let n = self.len();
        assert!(
            radii.len() == n && weights.len() == n,
            "the grid has {n} shells, but the slices have {} and {} elements",
            radii.len(),
            weights.len()
        );
        // Slices of one known length let the loop drop its bounds checks and vectorise.
        let rule = self.rule;
        let (x, w, residuals) = (rule.nodes(), &rule.weights()[..n], &rule.residuals[..n]);
        for i in 0..n {
            (radii[n - 1 - i], weights[n - 1 - i]) =
                Self::map::<KIND>(self.scale, x[i], w[i], residuals[i]);
        }
    }

    #[track_caller]
    const fn arrays<const KIND: bool, const N: usize>(&self) -> ([f64; N], [f64; N]) {
        assert!(
            N == self.len(),
            "the array length N must equal the grid's number of shells"
        );
        let (mut radii, mut weights) = ([0.0; N], [0.0; N]);
        let mut index = 0;
        while index < N {
            (radii[index], weights[index]) = self.shell::<KIND>(index);
            index += 1;
        }
        (radii, weights)
    }
}
