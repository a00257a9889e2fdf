//! A sphere on each shell.

use core::f64::consts::PI;

use multiexp::{Pruned, Sg0};

use crate::sphere::Sphere;
use crate::vector::add;

/// A radius, its weight, and the size of its sphere.
pub(crate) type Shell = (f64, f64, usize);

/// The grid of a lone atom at the origin: ∫ f(x) d³x ≈ Σ w f(x).
///
/// The points run shell by shell, from the nucleus outward.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AtomGrid {
    shells: Shells,
    len: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shells {
    Pruned(Pruned),
    Sg0(Sg0),
}

impl AtomGrid {
    /// From [`multiexp::pruned()`] or [`multiexp::ecp_pruned`].
    ///
    /// ```
    /// let shells = multiexp::pruned(8, 3)?;
    /// let grid = multiexp_grid::AtomGrid::pruned(shells);
    /// assert_eq!(grid.len(), shells.angular_points().sum());
    /// # Ok::<(), multiexp::Error>(())
    /// ```
    #[must_use]
    pub fn pruned(shells: Pruned) -> Self {
        Self {
            len: shells.angular_points().sum(),
            shells: Shells::Pruned(shells),
        }
    }

    /// From [`multiexp::sg0()`]. Some of its weights may be negative.
    ///
    /// ```
    /// let hydrogen = multiexp_grid::AtomGrid::sg0(multiexp::sg0(1).unwrap());
    /// assert_eq!(hydrogen.len(), 1406);
    /// ```
    #[must_use]
    pub fn sg0(shells: Sg0) -> Self {
        Self {
            len: shells.angular_points().iter().sum(),
            shells: Shells::Sg0(shells),
        }
    }

    /// The number of points.
    #[must_use]
    #[allow(clippy::len_without_is_empty, reason = "a grid is never empty")]
    pub const fn len(&self) -> usize {
        self.len
    }

    /// Each point and its weight.
    ///
    /// ```
    /// let grid = multiexp_grid::AtomGrid::pruned(multiexp::pruned(1, 3)?);
    /// let gaussian = |[x, y, z]: [f64; 3]| f64::exp(-(x * x + y * y + z * z));
    /// let integral: f64 = grid.iter().map(|(point, w)| w * gaussian(point)).sum();
    /// assert!((integral / std::f64::consts::PI.powf(1.5) - 1.0).abs() < 1e-4);
    /// # Ok::<(), multiexp::Error>(())
    /// ```
    pub fn iter(&self) -> impl Iterator<Item = ([f64; 3], f64)> + Clone + use<> {
        self.shells().flat_map(|shell| points_of(shell, 0))
    }

    /// Writes as many points and weights as the slices hold, from the point `start` on.
    ///
    /// ```
    /// let grid = multiexp_grid::AtomGrid::pruned(multiexp::pruned(1, 3)?);
    /// let (mut points, mut weights) = ([[0.0; 3]; 64], [0.0; 64]);
    /// grid.fill(100, &mut points, &mut weights);
    /// assert_eq!(grid.iter().nth(101), Some((points[1], weights[1])));
    /// # Ok::<(), multiexp::Error>(())
    /// ```
    ///
    /// # Panics
    /// The slices differ in length, or reach past the last point.
    #[track_caller]
    pub fn fill(&self, start: usize, points: &mut [[f64; 3]], weights: &mut [f64]) {
        check_block(start, points.len(), weights.len(), self.len);
        fill_shells(self.shells(), start, points, weights);
    }

    fn shells(&self) -> impl Iterator<Item = Shell> + Clone + use<> {
        let (pruned, sg0) = match self.shells {
            Shells::Pruned(grid) => (Some(grid.iter()), None),
            Shells::Sg0(grid) => (None, Some(grid.radial().iter().zip(grid.angular_points()))),
        };
        let sg0 = sg0.into_iter().flatten();
        let sg0 = sg0.map(|((r, u), &points)| (r, u, points));
        pruned.into_iter().flatten().chain(sg0)
    }
}

/// Writes as many points and weights as the slices hold, but the first `skip`.
pub(crate) fn fill_shells(
    shells: impl Iterator<Item = Shell>,
    mut skip: usize,
    points: &mut [[f64; 3]],
    weights: &mut [f64],
) {
    let mut done = 0;
    for shell @ (_, _, size) in shells {
        if done == points.len() {
            break;
        }
        if skip < size {
            let wanted = (size - skip).min(points.len() - done);
            points_of(shell, skip).take(wanted).for_each(|point| {
                (points[done], weights[done]) = point;
                done += 1;
            });
        }
        skip = skip.saturating_sub(size);
    }
}

/// Moves the points of an atom's grid to its nucleus.
pub(crate) fn shift(points: &mut [[f64; 3]], nucleus: [f64; 3]) {
    for point in points {
        *point = add(*point, nucleus);
    }
}

/// The points and weights of one shell, but the first `skip`.
fn points_of((r, u, size): Shell, skip: usize) -> impl Iterator<Item = ([f64; 3], f64)> + Clone {
    let Ok(sphere) = Sphere::new(size) else {
        unreachable!("the table has the spheres of all grids")
    };
    let volume = 4.0 * PI * u;
    let scale = move |([x, y, z], w): ([f64; 3], f64)| ([r * x, r * y, r * z], volume * w);
    sphere.iter_from(skip).map(scale)
}

#[track_caller]
pub(crate) fn check_block(start: usize, points: usize, weights: usize, len: usize) {
    assert!(
        points == weights,
        "the slices have {points} points, but {weights} weights"
    );
    assert!(
        start <= len && points <= len - start,
        "{points} points from {start} on reach past the grid's {len}"
    );
}
