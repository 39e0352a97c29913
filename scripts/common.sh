# shellcheck shell=bash disable=SC2034
# What the scripts share. Everything here talks on stderr and leaves stdin alone.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jobs=${RELATA_JOBS:-$(getconf _NPROCESSORS_ONLN)}

say() { echo "relata: $*" >&2; }

# install_packages NAME...: installs those of these Debian packages that are missing.
# On other systems it leaves CMake to say what is missing.
install_packages() {
  command -v apt-get >/dev/null || return 0
  local name missing=() as_root=()
  for name; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$name" 2>/dev/null) == installed* ]] ||
      missing+=("$name")
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      say "some packages are missing; as root, run: apt-get install ${missing[*]}"
      return 1
    fi
    as_root=(sudo)
  fi
  say "installing${as_root[*]:+ with sudo}: ${missing[*]}"
  # One unreachable source fails the update, though the others may have all that is needed.
  "${as_root[@]}" apt-get update -qq </dev/null >&2 || say "going on with the package lists at hand"
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -y --no-install-recommends "${missing[@]}" </dev/null >&2
}

build_packages=(g++ cmake ninja-build libtree-sitter-dev nlohmann-json3-dev libfmt-dev
  libboost-dev libcli11-dev libtomlplusplus-dev)
test_packages=(libgtest-dev libgmock-dev neovim python3 python3-debugpy python3-jsonschema
  python3-pexpect)
sanitizer_packages=(clang libclang-rt-dev llvm)

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1 </dev/null) || {
    echo "$output" >&2
    return 1
  }
}

# configure FOLDER CMAKE_OPTION...: a folder that exists keeps its generator.
configure() {
  local folder=$1 generator=()
  shift
  [[ ! -f $folder/CMakeCache.txt ]] && command -v ninja >/dev/null && generator=(-G Ninja)
  quietly cmake -S "$root" -B "$folder" "${generator[@]}" "$@"
}

# configure_sanitized FOLDER SANITIZERS CMAKE_OPTION...
configure_sanitized() {
  configure "$1" -DCMAKE_BUILD_TYPE=Sanitize -DRELATA_SANITIZE="$2" \
    -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++ "${@:3}"
}

# build FOLDER CMAKE_BUILD_OPTION...
build() { cmake --build "$@" --parallel "$jobs" </dev/null >&2; }
