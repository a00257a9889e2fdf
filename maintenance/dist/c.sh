# Makes an archive of the installed C library, and builds programs against it in another place.
source "$(dirname "$0")/common.sh"

name=multiexp-c-$version-$(uname -sm | tr 'A-Z ' 'a-z-')
archive=$scratch/$name.tar.gz
# The folder of .ci/capi, so that the Rust code is compiled once.
CARGO_TARGET_DIR=$root/capi/target cmake -S capi -B "$scratch/build" --log-level=WARNING \
    -DCMAKE_BUILD_TYPE=Release -DCMAKE_INSTALL_LIBDIR=lib -DMULTIEXP_FORTRAN=ON
cmake --build "$scratch/build"
cmake --install "$scratch/build" --prefix "$scratch/staged/$name" >/dev/null
mkdir -p "$scratch/staged/$name/share/doc/multiexp"
cp -r capi/examples docs/c-and-fortran.md "$scratch/staged/$name/share/doc/multiexp"
tar -czf "$archive" --sort=name --owner=0 --group=0 --numeric-owner -C "$scratch/staged" "$name"

cd "$scratch"
rm -r build staged
tar -xzf "$archive"
examples=$name/share/doc/multiexp/examples
cmake -S "$examples" -B examples --log-level=WARNING -DCMAKE_PREFIX_PATH="$scratch/$name"
cmake --build examples --target water diamond hydrogen_iodide >/dev/null
flags=$(PKG_CONFIG_PATH=$name/lib/pkgconfig pkg-config --cflags --libs "multiexp = $version")
read -ra flags <<<"$flags"
cc "$examples/water.c" "${flags[@]}" -lm -o shared
examples/diamond
examples/hydrogen_iodide
for program in examples/water ./shared; do
    printed=$(LD_LIBRARY_PATH=$name/lib "$program")
    [[ $printed == *"integral 5.568"* ]] || fail "$program printed $printed"
done
deliver c "$archive"
