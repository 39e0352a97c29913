# In the repository's settings, set the variable RELATA_WHEEL to the address of a release's wheel
# for Linux on x86-64, or to its path if you keep a copy in the repository.
name: miniKanren
on: [push, pull_request]
permissions:
  contents: read

jobs:
  relata:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - run: pipx install "$RELATA_WHEEL"
        env:
          RELATA_WHEEL: ${{ vars.RELATA_WHEEL }}

      - run: relata check --format github
      - run: relata fmt --check .
      - run: relata test .
