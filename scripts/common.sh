# shellcheck shell=bash disable=SC2034
# What the scripts share. Everything here talks on stderr and leaves stdin alone.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jobs=${RELATA_JOBS:-$(getconf _NPROCESSORS_ONLN)}

say() { echo "relata: $*" >&2; }

uses_homebrew() { [[ $(uname -s) == Darwin ]] && command -v brew >/dev/null; }

# formula_of NAME: Homebrew's name for a Debian package; nothing when Apple's tools hold it.
formula_of() {
  case $1 in
    ccache | cmake | coreutils | neovim | shellcheck | mypy | clang-format | chezscheme) echo "$1" ;;
    ninja-build) echo ninja ;;
    nlohmann-json3-dev) echo nlohmann-json ;;
    libgtest-dev) echo googletest ;;
    libtree-sitter-dev | libfmt-dev | libboost-dev | libcli11-dev | libtomlplusplus-dev)
      local name=${1#lib}
      echo "${name%-dev}"
      ;;
    emacs-nox) echo emacs ;;
    guile-3.0) echo guile ;;
    racket) echo minimal-racket ;;
    nodejs) echo node ;;
    cargo) echo rust ;;
  esac
}

install_formulae() {
  local name formula prefix missing=()
  prefix=$(brew --prefix)
  for name; do
    formula=$(formula_of "$name")
    [[ -z $formula || -e $prefix/opt/$formula ]] || missing+=("$formula")
  done
  ((${#missing[@]} > 0)) || return 0
  say "installing with Homebrew: ${missing[*]}"
  brew install "${missing[@]}" </dev/null >&2
}

# apt_get ARGUMENT...: waits up to ten minutes for another apt, as on a machine that has just started.
apt_get() {
  local as_root=() output deadline=$((SECONDS + 600)) told=
  ((EUID == 0)) || as_root=(sudo)
  # apt's own DPkg::Lock::Timeout covers neither the lock of the lists nor that of the downloads.
  until output=$("${as_root[@]}" env LC_ALL=C DEBIAN_FRONTEND=noninteractive \
    apt-get -qq "$@" </dev/null 2>&1); do
    if [[ $output != *"Could not get lock"* ]] || ((SECONDS > deadline)); then
      echo "$output" >&2
      return 1
    fi
    [[ $told ]] || say "waiting for another apt to finish"
    told=yes
    sleep 3
  done
}

# install_packages NAME...: installs those of these Debian packages that are missing, or on macOS
# their Homebrew formulae. On other systems it leaves CMake to say what is missing.
install_packages() {
  if uses_homebrew; then
    install_formulae "$@"
    return
  fi
  command -v apt-get >/dev/null || return 0
  local name missing=()
  for name; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$name" 2>/dev/null) == installed* ]] ||
      missing+=("$name")
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID == 0)); then
    say "installing: ${missing[*]}"
  elif command -v sudo >/dev/null; then
    say "installing with sudo: ${missing[*]}"
  else
    say "some packages are missing; as root, run: apt-get install ${missing[*]}"
    return 1
  fi
  # One unreachable source fails the update, though the others may have all that is needed.
  apt_get update || say "going on with the package lists at hand"
  apt_get install -y --no-install-recommends "${missing[@]}"
}

build_packages=(g++ cmake ninja-build libtree-sitter-dev nlohmann-json3-dev libfmt-dev
  libboost-dev libcli11-dev libtomlplusplus-dev)
scheme_packages=(chezscheme guile-3.0 racket)
test_packages=(ccache libgtest-dev libgmock-dev coreutils procps neovim emacs-nox python3
  python3-venv "${scheme_packages[@]}")
sanitizer_packages=(clang libclang-rt-dev llvm)

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1 </dev/null) || {
    echo "$output" >&2
    return 1
  }
}

# install_schemes: what the tests of the external engine run.
install_schemes() {
  install_packages "${scheme_packages[@]}"
  # Homebrew's Racket is the minimal one.
  if uses_homebrew && ! racket -l rackunit </dev/null &>/dev/null; then
    say "installing with raco: rackunit-lib"
    quietly raco pkg install --batch --auto --no-docs rackunit-lib
  fi
}

# install_test_python: the environment in which tests/interactive runs.
install_test_python() {
  local folder=$root/.cache/test-python wanted=$root/tests/interactive/requirements.txt
  [[ -x $folder/bin/python ]] && cmp -s "$wanted" "$folder/installed.txt" && return
  say "installing the tests' Python packages into $folder"
  quietly python3 -m venv --clear "$folder"
  quietly "$folder/bin/pip" install --requirement "$wanted"
  cp "$wanted" "$folder/installed.txt"
}

# install_test_tools: all that building and running the tests needs. No test installs anything, and
# one that lacks a tool fails.
install_test_tools() {
  install_packages "${build_packages[@]}" "${test_packages[@]}"
  install_schemes
  install_test_python
  # Eglot is part of Emacs from version 29.
  emacs --batch -f package-initialize -l eglot </dev/null &>/dev/null || install_packages elpa-eglot
}

# unity_of PATH: prints one C++ file that includes all the sources below PATH, but those for Windows.
unity_of() {
  (cd "$root" && find "$1" -name 'windows*' -prune -o -name '*.cpp' -print) | sort |
    sed "s|.*|#include \"$root/&\"|"
}

# configure FOLDER CMAKE_OPTION...: a folder that exists keeps its generator.
# The bash of macOS takes an empty array for an unset one.
configure() {
  local folder=$1 generator=()
  shift
  [[ ! -f $folder/CMakeCache.txt ]] && command -v ninja >/dev/null && generator=(-G Ninja)
  quietly cmake -S "$root" -B "$folder" ${generator[@]+"${generator[@]}"} "$@"
}

# configure_sanitized FOLDER SANITIZERS CMAKE_OPTION...
configure_sanitized() {
  configure "$1" -DCMAKE_BUILD_TYPE=Sanitize -DRELATA_SANITIZE="$2" \
    -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++ "${@:3}"
}

# build FOLDER CMAKE_BUILD_OPTION...
build() { cmake --build "$@" --parallel "$jobs" </dev/null >&2; }
