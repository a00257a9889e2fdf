/* Asks for the largest molecule under ever wider limits on memory. No allocation may abort. */
#include <assert.h>
#include <multiexp_grid.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

enum { ATOMS = 100000 };
static int z[ATOMS];
static double positions[3 * ATOMS];

int main(void) {
    for (int a = 0; a < ATOMS; a++) z[a] = 6, positions[3 * a] = 3.0 * a;
    multiexp_grid_options options;
    assert(!multiexp_grid_options_init(&options, sizeof options));
    options.partition = "lko";
    options.threads = 1;

    long pages;
    assert(fscanf(fopen("/proc/self/statm", "r"), "%ld", &pages) == 1);
    for (long megabytes = 1; megabytes <= 40; megabytes += 3) {
        struct rlimit limit;
        assert(!getrlimit(RLIMIT_AS, &limit));
        limit.rlim_cur = (rlim_t)(pages * sysconf(_SC_PAGESIZE) + (megabytes << 20));
        assert(!setrlimit(RLIMIT_AS, &limit));
        multiexp_grid *grid = (multiexp_grid *)&grid;
        assert(multiexp_grid_new(ATOMS, z, positions, &options, &grid) == MULTIEXP_GRID_NO_MEMORY);
        assert(!grid);
    }
    puts(multiexp_last_error());
}
