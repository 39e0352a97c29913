# Set the variables RELATA_REPOSITORY (owner/name) and RELATA_COMMIT in the repository's settings.
name: miniKanren
on: [push, pull_request]
permissions:
  contents: read

jobs:
  relata:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4

      - id: cache
        uses: actions/cache@v4
        with:
          path: .relata/build/relata
          key: relata-ubuntu-24.04-${{ vars.RELATA_COMMIT }}
      - if: steps.cache.outputs.cache-hit != 'true'
        uses: actions/checkout@v4
        with:
          repository: ${{ vars.RELATA_REPOSITORY }}
          ref: ${{ vars.RELATA_COMMIT }}
          path: .relata
      - if: steps.cache.outputs.cache-hit != 'true'
        run: .relata/scripts/run --version
      - run: echo "$PWD/.relata/build" >> "$GITHUB_PATH"

      - run: relata check --format github
      - run: relata fmt --check .
      - run: relata test .
