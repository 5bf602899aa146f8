# shellcheck shell=sh disable=SC2154
# What the builds for Linux and Windows share. packaging/build sets VERSION and PROFILE, and each of
# those sets `target` and `runtime`, the file with the licence of the C code that its linker adds.

PATH=$PWD/target/tools/packaging/bin:$PATH
export CARGO_TARGET_DIR="$PWD/target/packaging" CARGO_INCREMENTAL=0
# A panic names its source file, which should not name the builder's home.
export CARGO_ENCODED_RUSTFLAGS="--remap-path-prefix=${CARGO_HOME:-$HOME/.cargo}/registry/src=crates"
built=$CARGO_TARGET_DIR/$target/$PROFILE
dist=$PWD/target/dist
stage=$CARGO_TARGET_DIR/$target/stage
rm -rf "$stage"
mkdir -p "$stage"
# The tests ask no size of a quick build.
touch "$stage/$PROFILE"

# compile FEATURE builds the programs. Naming the extension too gives every crate the features that
# the wheel will ask for, so that none is built twice.
compile() {
  cargo build --locked --profile "$PROFILE" --target "$target" --bins \
    -p callout -p callout-python --features "callout/$1"
  {
    web/tools/run notices "$target" callout callout-python
    printf '\n\n======== The C runtime\n\n'
    cat "$runtime"
    printf '\n\n======== The web viewer, which is in each HTML file that callout writes\n\n'
    cat web/dist/LICENSES.txt
  } >"$stage/LICENSES.txt"
}

# add_documents FOLDER adds the manual and the samples.
add_documents() {
  mkdir -p "$1/samples"
  python packaging/manual.py "$1/manual"
  cp -R samples/*.stp samples/scanned samples/split "$1/samples"
}

add_licences() {
  cp LICENSE-APACHE LICENSE-MIT "$stage/LICENSES.txt" "$1"
}

# make_wheel FEATURE [OPTION...] makes the wheel with maturin, and adds the licences.
make_wheel() {
  feature=$1
  shift
  maturin build --quiet --locked --profile "$PROFILE" --target "$target" --out "$stage" \
    --manifest-path python/Cargo.toml --features "callout/default,callout/$feature" "$@"
  wheel unpack --dest "$stage/wheel" "$stage"/*.whl >/dev/null
  licences=$stage/wheel/callout-$VERSION/callout-$VERSION.dist-info/licenses
  mkdir -p "$licences"
  add_licences "$licences"
  wheel pack --dest-dir "$dist" "$stage/wheel/callout-$VERSION" >/dev/null
}

set_dates() {
  find "$1" -exec touch --no-dereference --date "@$SOURCE_DATE_EPOCH" {} +
}
