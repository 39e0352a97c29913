# Runs the tests on Linux, macOS and Windows. docs/testing.md says what each system gets.
name: test
on:
  push:
    branches: ["**"]
  pull_request:
permissions:
  contents: read
concurrency:
  group: test-${{ github.ref }}
  cancel-in-progress: true
defaults:
  run:
    shell: bash

jobs:
  source:
    name: all tests (${{ matrix.system }})
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, macos-15]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - if: runner.os == 'Linux'
        run: scripts/test
      # The transcripts use Linux's own `sed -i`, `stat`, `script` and `ulimit -v`.
      - if: runner.os == 'macOS'
        run: scripts/test --exclude-regex '/Transcripts\.Hold/'

  # What a release holds is built on Linux, with another compiler, so it is tried apart.
  build:
    strategy:
      fail-fast: false
      matrix:
        target: [linux-x64, darwin-arm64, win32-x64]
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    env:
      TARGET: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v4
      - run: |
          source scripts/portable.sh
          install_portable_tools
          install_packages googletest
          build_portable "$TARGET"
          if [[ $TARGET == win32-* ]]; then build "build-$TARGET" --target windows_test; fi
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: |
            build-${{ matrix.target }}/relata
            build-${{ matrix.target }}/*.exe
          if-no-files-found: error
          retention-days: 7

  program:
    name: released program (${{ matrix.system }})
    needs: build
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: ubuntu-24.04, target: linux-x64 }
          - { system: macos-15, target: darwin-arm64 }
          - { system: windows-2022, target: win32-x64 }
    runs-on: ${{ matrix.system }}
    timeout-minutes: 30
    steps:
      # The reference answers are compared byte for byte.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - uses: actions/download-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: program

      - if: runner.os != 'Windows'
        run: |
          source scripts/common.sh
          install_schemes
          install_test_python
          export RELATA=$PWD/program/relata
          chmod +x "$RELATA"
          python tests/systems/system_test.py "$RELATA" --schemes chez,guile,racket
          .cache/test-python/bin/python tests/interactive/dap_test.py
          .cache/test-python/bin/python tests/interactive/repl_test.py

      - if: runner.os == 'Windows'
        uses: Bogdanp/setup-racket@v1.14
        with:
          version: "8.17"
          distribution: full
      - if: runner.os == 'Windows'
        run: |
          python tests/systems/system_test.py program/relata.exe --schemes racket
          program/windows_test.exe
