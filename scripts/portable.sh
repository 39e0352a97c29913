# shellcheck shell=bash disable=SC2034
# Builds for every system from this one. cmake/Portable.cmake describes the targets.
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

targets=(linux-x64 linux-arm64 darwin-x64 darwin-arm64 win32-x64)
zig_version=0.14.1
tree_sitter_version=0.25.0
tools=$root/.cache/portable-$zig_version-$tree_sitter_version

install_portable_tools() {
  install_packages "${build_packages[@]}" python3-venv
  command -v npm >/dev/null || install_packages nodejs npm
  [[ ! -f $tools/complete ]] || return 0
  say "installing Zig $zig_version and tree-sitter's source into $tools"
  rm -rf "$tools"
  python3 -m venv "$tools/venv"
  quietly "$tools/venv/bin/pip" install "ziglang==$zig_version" wheel==0.45.1
  ln -s "$tools"/venv/lib/python*/site-packages/ziglang "$tools/zig"
  local name headers=/usr/include
  for name in cc c++ ar ranlib rc; do
    printf '#!/bin/sh\nexec "%s" %s "$@"\n' "$tools/zig/zig" "$name" >"$tools/$name"
    chmod +x "$tools/$name"
  done

  # Node's binding carries the runtime's source.
  quietly npm pack "tree-sitter@$tree_sitter_version" --pack-destination "$tools"
  tar -xf "$tools"/tree-sitter-*.tgz -C "$tools"
  ln -s package/vendor/tree-sitter/lib "$tools/tree-sitter"

  uses_homebrew && headers=$(brew --prefix)/include
  mkdir "$tools/include"
  for name in fmt nlohmann boost CLI toml++; do ln -s "$headers/$name" "$tools/include/$name"; done
  touch "$tools/complete"
}

# configure_portable TARGET CMAKE_OPTION...: sets up build-TARGET.
configure_portable() {
  configure "$root/build-$1" --toolchain "$root/cmake/Portable.cmake" -DRELATA_TARGET="$1" \
    -DRELATA_TOOLS="$tools" -DRELATA_BUILD_TESTS=OFF -DRELATA_WERROR="${RELATA_WERROR:-OFF}" "${@:2}"
}

# build_portable TARGET: makes the file that portable_program names.
build_portable() {
  configure_portable "$1"
  build "$root/build-$1" --target relata
}

# The target whose programs this machine runs.
host_target() {
  local system=linux processor=x64
  [[ $(uname -s) != Darwin ]] || system=darwin
  [[ $(uname -m) == x86_64 ]] || processor=arm64
  echo "$system-$processor"
}

portable_program() {
  local suffix=
  [[ $1 != win32-* ]] || suffix=.exe
  echo "$root/build-$1/relata$suffix"
}
