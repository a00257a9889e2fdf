# Makes the sdist and, from it, a manylinux wheel, and uses each in a new environment.
source "$(dirname "$0")/common.sh"

python3 -c 'import auditwheel, maturin, twine, ziglang' ||
    fail "run \`pip install auditwheel maturin twine ziglang\` in an active environment"
for_python maturin build --quiet --release --sdist --zig --out "$scratch/dist"
wheel=$(echo "$scratch/dist/multiexp-$version"-*-abi3-*manylinux_2_17_*.whl)
sdist=$scratch/dist/multiexp-$version.tar.gz
twine check --strict "$wheel" "$sdist"
audit=$(auditwheel show "$wheel" | tr '\n' ' ')
[[ $audit == *'following platform tag: "manylinux_2_17_'* ]] || fail "auditwheel says: $audit"
bytes=$(stat -c %s "$wheel")
[ "$bytes" -lt 15000000 ] || fail "the wheel has $bytes bytes, which is not under 15 MB"
try_python "$wheel"
try_python "$sdist"
deliver python "$wheel" "$sdist"
