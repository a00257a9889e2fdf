/* What multiexp_grid.h promises of failures, memory and threads. It is linked with the address
 * sanitizer, the static library and --wrap=pthread_create. */
#define _GNU_SOURCE
#include <assert.h>
#include <errno.h>
#include <fenv.h>
#include <limits.h>
#include <math.h>
#include <multiexp_grid.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* Programs that were compiled against an earlier header rely on this layout. */
#define AT(field, offset) static_assert(offsetof(multiexp_grid_options, field) == offset, #field)
AT(size, 0); AT(levels, 8); AT(ecp, 16); AT(partition, 24); AT(unit, 32); AT(lattice, 40);
AT(lattice_vectors, 48); AT(level, 56); AT(batch_size, 60); AT(threads, 64); AT(messages_from, 68);

size_t __sanitizer_get_current_allocated_bytes(void);

static _Atomic int started, refuse_threads;
int __real_pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *how, void *(*run)(void *), void *with) {
    if (refuse_threads) return EAGAIN;
    started++;
    return __real_pthread_create(thread, how, run, with);
}

static const int Z[] = {8, 1, 1};
static const double WATER[] = {0, 0, 0.22, 0, 1.43, -0.89, 0, -1.43, -0.89};
static const double CUBE[] = {6, 0, 0, 0, 6, 0, 0, 0, 6};
static multiexp_grid_options coarse;

static void says(const char *text) {
    if (strstr(multiexp_last_error(), text)) return;
    fprintf(stderr, "\"%s\" is not in \"%s\"\n", text, multiexp_last_error());
    abort();
}

#define REFUSED(call, text) (assert((call) == MULTIEXP_GRID_BAD_INPUT), says(text))

static void no_grid(size_t atoms, const int *z, const double *positions,
                    const multiexp_grid_options *options, const char *text) {
    const size_t before = __sanitizer_get_current_allocated_bytes();
    multiexp_grid *grid = (multiexp_grid *)&grid;
    REFUSED(multiexp_grid_new(atoms, z, positions, options, &grid), text);
    assert(grid == NULL && __sanitizer_get_current_allocated_bytes() == before);
}

#define BAD_OPTIONS(text, ...) do { \
        multiexp_grid_options o = coarse; \
        __VA_ARGS__; \
        no_grid(3, Z, WATER, &o, text); \
    } while (0)

static multiexp_grid *water(int threads) {
    multiexp_grid_options options = coarse;
    multiexp_grid *grid;
    options.threads = threads;
    assert(!multiexp_grid_new(3, Z, WATER, &options, &grid));
    return grid;
}

/* Checks a new grid of water, and a gradient on it, against those of `known`. Frees the new one. */
static void same(multiexp_grid *grid, const multiexp_grid *known) {
    const size_t size = multiexp_grid_size(known);
    const double *w = multiexp_grid_weights(known);
    double gradient[2][9];
    assert(multiexp_grid_size(grid) == size && !memcmp(multiexp_grid_weights(grid), w, 8 * size));
    assert(!multiexp_grid_gradient(grid, w, gradient[0]) && !multiexp_grid_gradient(known, w, gradient[1]));
    assert(!memcmp(gradient[0], gradient[1], sizeof gradient[0]));
    multiexp_grid_free(grid);
}

static void bad_atoms(void) {
    no_grid(3, NULL, WATER, NULL, "`z` must not be null");
    no_grid(3, Z, NULL, NULL, "`positions` must not be null");
    REFUSED(multiexp_grid_new(3, Z, WATER, NULL, NULL), "`grid` must not be null");
    const size_t counts[] = {0, 100001, SIZE_MAX / 24 + 2, SIZE_MAX};
    for (int k = 0; k < 4; k++) no_grid(counts[k], Z, WATER, NULL, "from 1 to 10000 atoms");
    no_grid(2, (int[]){1, 0}, WATER, NULL, "atom 1: the atomic number Z must be from 1 to 118 (got 0)");
    no_grid(2, (int[]){119, 1}, WATER, NULL, "(got 119)");
    no_grid(2, (int[]){1, -8}, WATER, NULL, "(got -8)");
    const double values[] = {NAN, INFINITY, -1e300};
    for (int k = 0; k < 3; k++)
        no_grid(2, Z, (double[]){0, 0, 0, 1, values[k], 1}, NULL, "atom 1: a coordinate must be finite");
    static int many[10001];
    static double origins[3 * 10001];
    for (int a = 0; a < 10001; a++) many[a] = 1;
    no_grid(10001, many, origins, NULL, "(got 10001), or up to 100000 in the LKO partition");
    no_grid(2, Z, (double[6]){0}, NULL, "atoms 0 and 1 are coincident");
}

static void bad_options(void) {
    multiexp_grid_options zeroed = {0};
    no_grid(3, Z, WATER, &zeroed, "call multiexp_grid_options_init");
    REFUSED(multiexp_grid_options_init(NULL, sizeof zeroed), "`options` must not be null");
    REFUSED(multiexp_grid_options_init(&zeroed, sizeof(void *)), "(got 8)");
    BAD_OPTIONS("newer than the library", o.size += 8);
    BAD_OPTIONS("the level must be from 1 to 5 (got 0)", o.level = 0);
    BAD_OPTIONS("(got -2147483648)", o.level = INT_MIN);
    BAD_OPTIONS("atom 2: the level must be from 1 to 5 (got 6)", o.levels = (int[]){1, 5, 6});
    BAD_OPTIONS("atom 3: the level", o.levels = (int[]){1, 5, 6}, o.messages_from = 1);
    BAD_OPTIONS("messages_from must be from 0 to 1", o.messages_from = 2);
    BAD_OPTIONS("\"lko\" (got \"voronoi\")", o.partition = "voronoi");
    BAD_OPTIONS("(got \"\\xff\")", o.partition = "\xff");
    BAD_OPTIONS("\"angstrom\" (got \"nm\")", o.unit = "nm");
    BAD_OPTIONS("the batch size must be from 1", o.batch_size = 0);
    BAD_OPTIONS("threads must be from 0 to 1024 (got -1)", o.threads = -1);
    BAD_OPTIONS("threads must be from 0 to 1024", o.threads = INT_MAX);
    BAD_OPTIONS("`lattice` must not be null", o.lattice_vectors = 2);
    BAD_OPTIONS("three vectors (got 0)", o.lattice = CUBE);
    BAD_OPTIONS("three vectors", o.lattice = CUBE, o.lattice_vectors = SIZE_MAX);
    BAD_OPTIONS("needs the partition", o.lattice = CUBE, o.lattice_vectors = 3, o.partition = "becke");
    BAD_OPTIONS("singular", o.lattice = (double[]){6, 0, 0, 12, 0, 0}, o.lattice_vectors = 2);
    BAD_OPTIONS("lattice vector 0", o.lattice = (double[]){NAN, 0, 0}, o.lattice_vectors = 1);
}

static void null_grid(void) {
    assert(!multiexp_grid_size(NULL) && !multiexp_grid_batch_count(NULL) && !multiexp_grid_points(NULL));
    assert(!multiexp_grid_weights(NULL) && !multiexp_grid_bare_weights(NULL));
    assert(!multiexp_grid_atoms(NULL) && !multiexp_grid_batches(NULL) && !multiexp_grid_warning(NULL));
    multiexp_grid_free(NULL);
}

static void warning(void) {
    const double in_angstrom[] = {0, 0, 0.12, 0, 0.76, -0.47, 0, -0.76, -0.47};
    multiexp_grid *grid;
    assert(!multiexp_grid_new(3, Z, in_angstrom, &coarse, &grid));
    assert(strstr(multiexp_grid_warning(grid), "look like angstrom"));
    multiexp_grid_free(grid);
}

static void derivatives(const multiexp_grid *grid) {
    const size_t size = multiexp_grid_size(grid), half = size / 2;
    const double *points = multiexp_grid_points(grid), *bare = multiexp_grid_bare_weights(grid);
    const int *owners = multiexp_grid_atoms(grid);
    double *f = malloc(8 * size), whole[9], parts[2][9], untouched[9] = {7};
    for (size_t k = 0; k < size; k++) f[k] = exp(-fabs(points[3 * k] + 1) - fabs(points[3 * k + 1] - 1));
#define AT_POINTS(count, first, owners, bare, gradient) multiexp_grid_derivatives_at( \
        3, Z, WATER, &coarse, count, points + 3 * first, owners, bare, f + first, gradient, NULL)

    /* The shares of two ranks add up, and a rank may have no points. */
    assert(!multiexp_grid_gradient(grid, f, whole) && !AT_POINTS(half, 0, owners, bare, parts[0]));
    assert(!AT_POINTS(size - half, half, owners + half, bare + half, parts[1]));
    for (int x = 0; x < 9; x++) assert(fabs((parts[0][x] + parts[1][x]) / whole[x] - 1) < 1e-12);
    assert(!AT_POINTS(0, 0, NULL, NULL, whole) && !memcmp(whole, (double[9]){0}, sizeof whole));

    REFUSED(multiexp_grid_gradient(NULL, f, untouched), "`grid` must not be null");
    REFUSED(multiexp_grid_gradient(grid, NULL, untouched), "`f` must not be null");
    REFUSED(multiexp_grid_gradient(grid, f, NULL), "`gradient` must not be null");
    REFUSED(AT_POINTS(SIZE_MAX, 0, owners, bare, untouched), "no memory holds");
    REFUSED(AT_POINTS(1, 0, NULL, bare, untouched), "`owners` must not be null");
    REFUSED(AT_POINTS(1, 0, &(int){-1}, bare, untouched), "point 0: its atom is not one of the 3");
    REFUSED(AT_POINTS(1, 0, owners, &(double){NAN}, untouched), "point 0: the bare weight");
    f[5] = NAN;
    REFUSED(multiexp_grid_derivatives(grid, f, untouched, untouched), "point 5: the value must be finite");
    assert(!memcmp(untouched, (double[9]){7}, sizeof untouched));
    free(f);
}

static void *share(void *known) {
    assert(!*multiexp_last_error());
    char own[40];
    const int z = -gettid();
    snprintf(own, sizeof own, "(got %d)", z);
    multiexp_grid *grid;
    assert(multiexp_grid_new(1, &z, WATER, NULL, &grid));
    for (int round = 0; round < 4; round++) same(water(1 + round % 2), known);
    says(own);
    return NULL;
}

static void threads(multiexp_grid *known) {
    same(water(1), known);
    assert(started == 0);
    same(water(4), known);
    assert(started == 2 * 3); /* for the grid, and for its gradient */
    refuse_threads = 1;
    same(water(4), known);
    refuse_threads = 0;

    pthread_t hosts[4];
    for (int k = 0; k < 4; k++) assert(!pthread_create(hosts + k, NULL, share, known));
    for (int k = 0; k < 4; k++) assert(!pthread_join(hosts[k], NULL));

    int status;
    if (fork() == 0) alarm(60), same(water(2), known), _exit(0);
    assert(wait(&status) > 0 && status == 0);
}

static void floating_point(const multiexp_grid *known) {
    const int traps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW;
    feclearexcept(FE_ALL_EXCEPT);
    fesetround(FE_UPWARD);
    const int trapped = feenableexcept(traps) == -1 ? 0 : traps;
    same(water(2), known);
    bad_atoms();
    assert(fegetround() == FE_UPWARD && fegetexcept() == trapped && !fetestexcept(traps));
    fesetenv(FE_DFL_ENV);
}

int main(void) {
    assert(!*multiexp_last_error() && !multiexp_grid_options_init(&coarse, sizeof coarse));
    coarse.level = coarse.threads = 1;
    bad_atoms();
    bad_options();
    null_grid();
    warning();
    multiexp_grid *grid = water(1);
    derivatives(grid);
    threads(grid);
    floating_point(grid);
    multiexp_grid_free(grid);
    puts(multiexp_version());
}
