/*
 * What a DFT code does with a grid: PBE's exchange-correlation energy of a density, by libxc, and
 * the forces from it. The density is a model of water, with Slater functions on its atoms.
 *
 * The energy is E = sum w e(rho, sigma), with sigma = |grad rho|^2. When an atom moves, so do
 *   1. its part of the density, under all points;
 *   2. its points, through the density;
 *   3. the weights.
 * The host computes the first two, and multiexp_grid_gradient the third.
 */
#include <math.h>
#include <multiexp_grid.h>
#include <stdio.h>
#include <stdlib.h>
#include <xc.h>

enum { ATOMS = 3, SHELLS = 4, BATCH = 128, FUNCTIONALS = 2 };
static const double PI = 3.14159265358979323846;
static const int Z[ATOMS] = {8, 1, 1};
static const struct { int atom; double electrons, exponent; } MODEL[SHELLS] = {
    {0, 2, 15.3}, {0, 6, 2.3}, {1, 1, 2.4}, {2, 1, 2.4}};

static void require(int condition, const char *message) {
    if (condition) return;
    fprintf(stderr, "error: %s\n", message);
    exit(EXIT_FAILURE);
}

/* A shell's density at a point, which lies at the distance r from its atom along the unit vector n. */
typedef struct { double rho, r, n[3]; } sample;

static sample sample_shell(int shell, const double *positions, const double *point) {
    const double *centre = positions + 3 * MODEL[shell].atom, a = MODEL[shell].exponent;
    sample s = {0, 0, {point[0] - centre[0], point[1] - centre[1], point[2] - centre[2]}};
    s.r = sqrt(s.n[0] * s.n[0] + s.n[1] * s.n[1] + s.n[2] * s.n[2]);
    for (int x = 0; x < 3; x++) s.n[x] /= s.r;
    s.rho = MODEL[shell].electrons * a * a * a / (8 * PI) * exp(-a * s.r);
    return s;
}

/* Writes the energy density e at a batch's points, and adds parts 1 and 2 to the gradient. */
static void add_batch(const xc_func_type *functionals, const double *positions, size_t size,
                      const double *points, const double *w, const int *owners, double *e,
                      double *gradient) {
    sample samples[BATCH][SHELLS];
    double rho[BATCH] = {0}, grad[BATCH][3] = {{0}}, sigma[BATCH] = {0};
    for (size_t k = 0; k < size; k++) {
        for (int shell = 0; shell < SHELLS; shell++) {
            const sample s = samples[k][shell] = sample_shell(shell, positions, points + 3 * k);
            rho[k] += s.rho;
            for (int x = 0; x < 3; x++) grad[k][x] -= MODEL[shell].exponent * s.rho * s.n[x];
        }
        for (int x = 0; x < 3; x++) sigma[k] += grad[k][x] * grad[k][x];
        e[k] = 0;
    }
    for (int i = 0; i < FUNCTIONALS; i++) {
        double exc[BATCH] = {0}, vrho[BATCH] = {0}, vsigma[BATCH] = {0};
        xc_gga_exc_vxc(&functionals[i], size, rho, sigma, exc, vrho, vsigma);
        for (size_t k = 0; k < size; k++) {
            e[k] += rho[k] * exc[k];
            for (int shell = 0; shell < SHELLS; shell++) {
                const sample s = samples[k][shell];
                const double a = MODEL[shell].exponent, *g = grad[k];
                const double along = g[0] * s.n[0] + g[1] * s.n[1] + g[2] * s.n[2];
                for (int x = 0; x < 3; x++) {
                    /* The shell's gradient, and its Hessian times the whole density's gradient. */
                    const double first = -a * s.rho * s.n[x];
                    const double second = a * s.rho * ((a + 1 / s.r) * along * s.n[x] - g[x] / s.r);
                    const double change = w[k] * (vrho[k] * first + 2 * vsigma[k] * second);
                    gradient[3 * MODEL[shell].atom + x] -= change;
                    gradient[3 * owners[k] + x] += change;
                }
            }
        }
    }
}

/* Returns E in hartree, and writes dE/dX. */
static double energy(const xc_func_type *functionals, const double *positions, double *gradient) {
    multiexp_grid_options options;
    multiexp_grid *grid;
    require(!multiexp_grid_options_init(&options, sizeof options), multiexp_last_error());
    options.batch_size = BATCH;
    require(!multiexp_grid_new(ATOMS, Z, positions, &options, &grid), multiexp_last_error());

    const size_t size = multiexp_grid_size(grid), *batches = multiexp_grid_batches(grid);
    const double *points = multiexp_grid_points(grid), *w = multiexp_grid_weights(grid);
    const int *owners = multiexp_grid_atoms(grid);
    double *e = malloc(size * sizeof *e), total = 0, own_parts[3 * ATOMS] = {0};
    require(e != NULL, "there is not enough memory");
    for (size_t batch = 0; batch < multiexp_grid_batch_count(grid); batch++) {
        const size_t k = batches[batch];
        add_batch(functionals, positions, batches[batch + 1] - k, points + 3 * k, w + k, owners + k,
                  e + k, own_parts);
    }
    for (size_t k = 0; k < size; k++) total += w[k] * e[k];

    require(!multiexp_grid_gradient(grid, e, gradient), multiexp_last_error());
    for (int x = 0; x < 3 * ATOMS; x++) gradient[x] += own_parts[x];
    free(e);
    multiexp_grid_free(grid);
    return total;
}

int main(void) {
    double positions[3 * ATOMS] = {0.05, 0.02, 0.22, 0.3, 1.43, -0.89, -0.1, -1.5, -0.8};
    xc_func_type pbe[FUNCTIONALS];
    require(!xc_func_init(&pbe[0], XC_GGA_X_PBE, XC_UNPOLARIZED), "libxc lacks PBE's exchange");
    require(!xc_func_init(&pbe[1], XC_GGA_C_PBE, XC_UNPOLARIZED), "libxc lacks PBE's correlation");

    double gradient[3 * ATOMS], unused[3 * ATOMS];
    printf("energy %.12f\n", energy(pbe, positions, gradient));
    for (int x = 0; x < 3 * ATOMS; x++) {
        const double step = 1e-4, start = positions[x];
        positions[x] = start + step;
        const double above = energy(pbe, positions, unused);
        positions[x] = start - step;
        const double below = energy(pbe, positions, unused);
        positions[x] = start;
        printf("force % .12f, by differences % .12f\n", -gradient[x], (below - above) / (2 * step));
    }
    for (int i = 0; i < FUNCTIONALS; i++) xc_func_end(&pbe[i]);
    return EXIT_SUCCESS;
}
