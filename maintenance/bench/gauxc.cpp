// Prints the processor's seconds that GauXC takes for the LKO weights of some points.
// It reads the number of atoms; each one's Z, number of points and position; and the points.

#include <gauxc/molecular_weights.hpp>
#include <gauxc/molgrid/defaults.hpp>

#include <ctime>
#include <iostream>

using namespace GauXC;

int main() {
    size_t atoms;
    std::cin >> atoms;
    Molecule molecule;
    BasisSet<double> basis;
    std::vector<double> counts(atoms);
    for (double &count : counts) {
        double z, x[3];
        std::cin >> z >> count >> x[0] >> x[1] >> x[2];
        molecule.emplace_back(AtomicNumber(z), x[0], x[1], x[2]);
        basis.push_back({PrimSize(1), AngularMomentum(0), SphericalType(1), {1.0}, {1.0}, {x[0], x[1], x[2]}});
    }

    // Its own points are replaced, so they are as few as can be.
    auto grid = MolGridFactory::create_default_molgrid(
        molecule, PruningScheme::Unpruned, BatchSize(512), RadialQuad::MuraKnowles, RadialSize(2), AngularSize(6));
    auto balancer = LoadBalancerFactory(ExecutionSpace::Host, "Default")
                        .get_instance(RuntimeEnvironment(), molecule, grid, basis);
    auto &tasks = balancer.get_tasks();
    tasks.clear();
    // Each atom needs a task, even one without points.
    for (size_t atom = 0; atom < atoms; atom++) {
        XCTask &task = tasks.emplace_back();
        task.iParent = atom;
        task.npts = counts[atom];
        task.dist_nearest = balancer.molmeta().dist_nearest()[atom];
        task.weights.assign(task.npts, 1.0);
        task.points.resize(task.npts);
        for (auto &point : task.points) std::cin >> point[0] >> point[1] >> point[2];
    }

    auto weights = MolecularWeightsFactory(ExecutionSpace::Host, "Default", {XCWeightAlg::LKO}).get_instance();
    std::clock_t start = std::clock();
    weights.modify_weights(balancer);
    std::cout << double(std::clock() - start) / CLOCKS_PER_SEC << "\n";

    // The weights must have been partitioned.
    size_t partial = 0;
    for (const XCTask &task : tasks)
        for (double weight : task.weights) partial += weight > 0.01 && weight < 0.99;
    return !std::cin || partial == 0;
}
