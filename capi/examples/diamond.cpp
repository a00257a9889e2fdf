// Sums the weights of diamond's cell batch by batch, and differentiates them by the strain.
#include <multiexp_grid.h>

#include <cstdio>
#include <memory>
#include <stdexcept>
#include <vector>

using Grid = std::unique_ptr<multiexp_grid, decltype(&multiexp_grid_free)>;

static void check(int status) {
    if (status != MULTIEXP_GRID_OK) throw std::runtime_error(multiexp_last_error());
}

static Grid diamond() {
    const double a = 3.567, half = a / 2, quarter = a / 4;
    const int z[] = {6, 6};
    const double positions[] = {0, 0, 0, quarter, quarter, quarter};
    const double lattice[] = {0, half, half, half, 0, half, half, half, 0};

    multiexp_grid_options options;
    check(multiexp_grid_options_init(&options, sizeof options));
    options.unit = "angstrom";
    options.lattice = lattice;
    options.lattice_vectors = 3;
    options.threads = 1;  // as under MPI, with a rank on each core
    multiexp_grid *grid;
    check(multiexp_grid_new(2, z, positions, &options, &grid));
    return Grid(grid, multiexp_grid_free);
}

int main() {
    const Grid grid = diamond();
    const double *w = multiexp_grid_weights(grid.get());
    const size_t *batches = multiexp_grid_batches(grid.get());
    double volume = 0;
    for (size_t batch = 0; batch < multiexp_grid_batch_count(grid.get()); batch++) {
        double part = 0;
        for (size_t k = batches[batch]; k < batches[batch + 1]; k++) part += w[k];
        volume += part;
    }

    const std::vector<double> f(multiexp_grid_size(grid.get()), 1.0);
    double gradient[2][3], strain[3][3];
    check(multiexp_grid_derivatives(grid.get(), f.data(), &gradient[0][0], &strain[0][0]));

    // The cell has 76.57 bohr^3, which is also the derivative by a strain along any axis.
    std::printf("volume %.17g\n", volume);
    for (const auto &row : strain) std::printf("strain %.17g %.17g %.17g\n", row[0], row[1], row[2]);
}
