# Packages the crates, and uses the unpacked archives from new projects.
source "$(dirname "$0")/common.sh"

# A registry takes 10 MiB. The margin is for its own files, and for corrections.
most_bytes=$((98 * 1024 * 1024 / 10))

# Every crate that may be published, so that a new one cannot be left out.
published=$(cargo metadata --no-deps --format-version 1 | python3 -c 'import json, sys
print(*(crate["name"] for crate in json.load(sys.stdin)["packages"] if crate["publish"] is None))')
read -ra crates <<<"$published"
# In a new folder, which has nothing of an earlier run. The trials below build each archive.
export CARGO_TARGET_DIR=$scratch/target
cargo package --allow-dirty --no-verify "${crates[@]/#/--package=}" 2>&1 | tee "$scratch/package.log"
if grep -q 'manifest has no' "$scratch/package.log"; then fail "a package lacks metadata"; fi

# An archive asks a registry for the others, so the projects below this folder are sent to them.
mkdir "$scratch/.cargo"
echo '[patch.crates-io]' >"$scratch/.cargo/config.toml"
for crate in "${crates[@]}"; do
    archive=$scratch/target/package/$crate-$version.crate
    bytes=$(stat -c %s "$archive")
    [ "$bytes" -lt "$most_bytes" ] || fail "$crate has $bytes bytes, which is not under 9.8 MiB"
    tar -xzf "$archive" -C "$scratch"
    folder=$scratch/$crate-$version
    readme=$(sed -n 's/^readme = "\(.*\)"$/\1/p' "$folder/Cargo.toml")
    for file in "${readme:-README.md}" LICENSE-MIT LICENSE-APACHE; do
        [ -s "$folder/$file" ] || fail "$crate has no $file"
    done
    echo "$crate = { path = \"$folder\" }" >>"$scratch/.cargo/config.toml"
done

try_crates from-archive "--path=$scratch/multiexp-"{quadrature,grid}"-$version"
CARGO_PROFILE_DEV_DEBUG=false try_command --path "$scratch/multiexp-cli-$version"
deliver crates "$scratch"/target/package/*.crate
