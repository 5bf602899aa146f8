# shellcheck shell=sh disable=SC2154
# Sourced where rustup cannot add the target, which conda-forge lacks too: has cargo build the
# standard library from source, in a sysroot of links to the compiler's own.

tests/tools/conda rust-src "rust-src=$(rustc --version | cut -d' ' -f2)"
own=$(rustc --print sysroot)
sysroot=$PWD/target/tools/windows-sysroot
libraries=$sysroot/lib/rustlib/$target/lib
export RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_unwind

if [ ! -f "$libraries/rsend.o" ]; then
  mkdir -p "$libraries"
  ln -sf "$own"/lib/*.so* "$sysroot/lib"
  ln -sf "$own/lib/rustlib/x86_64-unknown-linux-gnu" "$PWD/target/tools/rust-src/lib/rustlib/src" \
    "$sysroot/lib/rustlib"
  printf '#!/bin/sh\nexec "%s" --sysroot "%s" "$@"\n' "$own/bin/rustc" "$sysroot" >"$sysroot/rustc"
  chmod +x "$sysroot/rustc"
  for object in rsbegin rsend; do
    "$sysroot/rustc" --target "$target" --emit=obj -o "$libraries/$object.o" \
      "$sysroot/lib/rustlib/src/rust/library/rtstartup/$object.rs"
  done
fi
export RUSTC="$sysroot/rustc"
