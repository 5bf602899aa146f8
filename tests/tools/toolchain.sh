# shellcheck shell=sh
# Sourced from the top of the checkout: finds Rust's standard library for other systems.

# Succeeds if the compiler on the path has a target, or rustup can add it.
add_target() {
  [ -d "$(rustc --print sysroot)/lib/rustlib/$1" ] || rustup target add "$1" >&2
}

# Puts a compiler that has a target on the path.
use_target() {
  if [ -f "target/tools/$1/installed" ] || ! add_target "$1"; then
    # A standard library works only with its own compiler, so both come from conda-forge.
    tests/tools/conda "$1" rust=1.96.0 "rust-std-$1=1.96.0"
    PATH=$PWD/target/tools/$1/bin:$PATH
  fi
}
