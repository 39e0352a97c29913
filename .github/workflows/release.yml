# Builds every package, tries each wheel on its own system, and for a tag drafts a release.
name: release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:
permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: scripts/package linux-x64 linux-arm64 darwin-x64 darwin-arm64 win32-x64
        env:
          RELATA_IMAGES_URL: https://raw.githubusercontent.com/${{ github.repository }}/${{ github.sha }}/docs/images
      - name: Check that the tag is the version
        if: github.ref_type == 'tag'
        run: test "$(build-linux-x64/relata --version)" = "relata ${GITHUB_REF_NAME#v}"
      - run: sha256sum relata* > SHA256SUMS
        working-directory: build/packages
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: build/packages

  try:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, ubuntu-24.04-arm, macos-15-intel, macos-15, windows-2022]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - uses: actions/download-artifact@v4
        with:
          name: packages
          path: packages
      - run: python -m pip install --no-index --find-links packages relata
      - run: python tests/systems/system_test.py relata

  draft:
    needs: try
    if: github.ref_type == 'tag'
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: packages
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --generate-notes ./*
        env:
          GH_TOKEN: ${{ github.token }}
