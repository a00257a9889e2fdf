/* Integrates a Gaussian on water's grid, and differentiates the weights. */
#include <math.h>
#include <multiexp_grid.h>
#include <stdio.h>
#include <stdlib.h>

static int fail(void) {
    fprintf(stderr, "error: %s\n", multiexp_last_error());
    return EXIT_FAILURE;
}

int main(int argc, char **argv) {
    const int z[3] = {8, 1, 1};
    const double positions[3][3] = {{0, 0, 0.22}, {0, 1.43, -0.89}, {0, -1.43, -0.89}};

    multiexp_grid_options options;
    if (multiexp_grid_options_init(&options, sizeof options)) return fail();
    if (argc > 1) options.level = atoi(argv[1]);
    multiexp_grid *grid;
    if (multiexp_grid_new(3, z, &positions[0][0], &options, &grid)) return fail();

    const size_t size = multiexp_grid_size(grid);
    const double *points = multiexp_grid_points(grid), *w = multiexp_grid_weights(grid);
    double *f = malloc(size * sizeof *f), integral = 0, gradient[3][3];
    for (size_t k = 0; f && k < size; k++) {
        const double *p = points + 3 * k;
        f[k] = exp(-(p[0] * p[0] + p[1] * p[1] + p[2] * p[2]));
        integral += w[k] * f[k];
    }
    const int status = multiexp_grid_gradient(grid, f, &gradient[0][0]);
    free(f);
    multiexp_grid_free(grid);
    if (status) return fail();

    printf("integral %.17g\n", integral); /* pi^(3/2) = 5.5683 */
    for (int a = 0; a < 3; a++)
        printf("gradient %.17g %.17g %.17g\n", gradient[a][0], gradient[a][1], gradient[a][2]);
    return EXIT_SUCCESS;
}
