/* Reads a case of test_results.py, and writes all of its grid to the file "arrays", as doubles. */
#include <assert.h>
#include <multiexp_grid.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST = 16 };

static void put(FILE *file, double value) { assert(fwrite(&value, sizeof value, 1, file) == 1); }

static void put_all(FILE *file, const double *values, size_t count) {
    for (size_t k = 0; k < count; k++) put(file, values[k]);
}

int main(void) {
    size_t atoms, vectors;
    int level, batch_size, threads, z[MOST], levels[MOST], ecp[MOST];
    double positions[3 * MOST], lattice[9];
    char partition[20], unit[20];
    assert(scanf("%zu %zu %d %d %d %19s %19s", &atoms, &vectors, &level, &batch_size, &threads,
                 partition, unit) == 7 && atoms <= MOST && vectors <= 3);
    for (size_t a = 0; a < atoms; a++) assert(scanf("%d %d %d", z + a, levels + a, ecp + a) == 3);
    for (size_t k = 0; k < 3 * atoms; k++) assert(scanf("%lf", positions + k) == 1);
    for (size_t k = 0; k < 3 * vectors; k++) assert(scanf("%lf", lattice + k) == 1);

    multiexp_grid_options options, defaults;
    assert(!multiexp_grid_options_init(&options, sizeof options));
    if (level) options.level = level;
    if (levels[0]) options.levels = levels;
    if (batch_size) options.batch_size = batch_size;
    if (strcmp(partition, "-")) options.partition = partition;
    if (strcmp(unit, "-")) options.unit = unit;
    if (vectors) options.lattice = lattice, options.lattice_vectors = vectors;
    for (size_t a = 0; a < atoms; a++) options.ecp = ecp[a] ? ecp : options.ecp;
    options.threads = threads;
    assert(!multiexp_grid_options_init(&defaults, sizeof defaults));
    const multiexp_grid_options *given = memcmp(&options, &defaults, sizeof options) ? &options : NULL;

    multiexp_grid *grid;
    assert(!multiexp_grid_new(atoms, z, positions, given, &grid) && !multiexp_grid_warning(grid));
    const size_t size = multiexp_grid_size(grid);
    const double *points = multiexp_grid_points(grid);
    double *f = malloc(size * sizeof *f), gradient[3 * MOST], strain[9];
    for (size_t k = 0; k < size; k++) f[k] = points[3 * k] - points[3 * k + 2];
    assert(!multiexp_grid_derivatives(grid, f, gradient, strain));

    FILE *file = fopen("arrays", "wb");
    put_all(file, points, 3 * size);
    put_all(file, multiexp_grid_weights(grid), size);
    put_all(file, multiexp_grid_bare_weights(grid), size);
    for (size_t k = 0; k < size; k++) put(file, multiexp_grid_atoms(grid)[k]);
    for (size_t k = 0; k <= multiexp_grid_batch_count(grid); k++)
        put(file, (double)multiexp_grid_batches(grid)[k]);
    put_all(file, gradient, 3 * atoms);
    put_all(file, strain, 9);
    free(f);
    multiexp_grid_free(grid);
    return fclose(file);
}
