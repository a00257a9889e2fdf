# What the parts of a release share with CI, which tries the same from a git URL.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
cd "$root"
version=$(cargo pkgid | sed 's/.*[@#]//')
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
fail() { echo "error: $*" >&2; exit 1; }

# deliver PART FILE... : only files that have passed replace those in dist/PART.
deliver() {
    rm -rf "$root/dist/$1"
    mkdir -p "$root/dist/$1"
    cp "${@:2}" "$root/dist/$1"
    (cd "$root" && wc -c "dist/$1"/*)
}

# try_crates NAME RUNTIME GRID : a new project that takes the two crates from these sources, each
# an option of `cargo add`.
try_crates() (
    # The folder and the profile of tests/runtime/builds.rs, so that the dependencies are built once.
    export CARGO_TARGET_DIR=$root/target/tmp/target
    export CARGO_PROFILE_DEV_DEBUG=false CARGO_PROFILE_DEV_BUILD_OVERRIDE_OPT_LEVEL=2
    cargo new --quiet --vcs none "$scratch/$1"
    cd "$scratch/$1"
    cargo add --quiet multiexp-quadrature "$2"
    cat >src/main.rs <<'RUST'
fn main() {
    let integral = multiexp::rule(23).radial(1.0).integrate(|r| (-2.0 * r).exp());
    println!("{} {integral:.14}", multiexp::MAX_N);
}
RUST
    # Assigned first, since a failure inside a condition would not stop the script.
    output=$(cargo run --quiet)
    [ "$output" = "1000 0.25000000000000" ] || fail "$1: wrong output"
    tree=$(cargo tree --quiet --edges normal,build --prefix none --format '{lib}' | xargs)
    [ "$tree" = multiexp ] || fail "$1: the runtime must be the only dependency, not: $tree"
    output=$(MULTIEXP_MAX_N=40 cargo run --quiet --features multiexp-quadrature/generate)
    [ "$output" = "40 0.25000000000000" ] || fail "$1: wrong output with generate"

    cargo add --quiet multiexp-grid "$3"
    cp "$root/grid/examples/electrons.rs" src/main.rs
    output=$(cargo run --quiet "$root/grid/examples/water.xyz")
    [[ $output =~ ^(10\.00|9\.99).\ of\ 10\ electrons ]] || fail "$1: the grid printed $output"
    echo "$1: the runtime works, with and without generate, and so does the grid"
)

# try_command ARGUMENT... : installs the command with these arguments of `cargo install`.
try_command() (
    cd "$scratch"
    cargo install --quiet --debug --root . "$@"
    printed=$(bin/multiexp --version)
    [ "$printed" = "multiexp $version" ] || fail "the command is $printed"
    bin/multiexp gauss log-power 23 | bin/multiexp check - --tolerance 0
    bin/multiexp grid "$root/grid/examples/water.xyz" --out water.npz
    libraries=$(ldd bin/multiexp)
    if grep -qi -e blas -e lapack <<<"$libraries"; then fail "the command links a BLAS"; fi
)

# One folder for every build of the Python package, so that the dependencies are compiled once.
for_python() { CARGO_TARGET_DIR=$root/python/target CARGO_PROFILE_DEV_DEBUG=false "$@"; }

# try_python SOURCE : a new environment that takes the package from SOURCE. It is always in one
# place, since PyO3 is compiled anew for each. Only the wheel needs to be optimised.
try_python() (
    cd "$scratch"
    export PIP_DISABLE_PIP_VERSION_CHECK=1
    python3 -m venv --clear --without-pip user
    pip=(python3 -m pip --python user/bin/python)
    MATURIN_PEP517_ARGS="--profile dev" for_python "${pip[@]}" install --quiet --no-compile --no-cache-dir "$1"
    installed=$("${pip[@]}" list --format freeze | cut -d= -f1 | xargs)
    [ "$installed" = "multiexp numpy" ] || fail "$1: installed $installed"
    printed=$(user/bin/python -I - <<'PYTHON'
import multiexp, numpy as np
r, u = multiexp.shells(1000, "O")
x, w = multiexp.gauss(lambda x: x, 1, 0, 1)
grid = multiexp.Grid(["H1", "D"], [[0, 0, 0], [0, 0, 1.4]])
electrons = grid.w @ np.exp(-2 * np.linalg.norm(grid.xyz, axis=1)) / np.pi
print(f"{multiexp.__version__} {u @ np.exp(-2 * r):.12f} {x[0]:.12f} {electrons:.3f}")
PYTHON
    )
    [ "$printed" = "$version 0.250000000000 0.666666666667 1.000" ] || fail "$1: printed $printed"
    echo "${1##*/}: works"
)
