# Hooks for pre-commit. They build nothing, and use the relata on PATH. docs/ci.md shows how to turn
# them on, and how to have pre-commit install a wheel instead.
- id: relata-check
  name: relata check
  entry: relata check --force-exclude
  language: system
  files: \.(scm|ss|sls|sld|sps|rkt|rktl)$
  require_serial: true
- id: relata-fmt
  name: relata fmt
  entry: relata fmt --force-exclude
  language: system
  files: \.(scm|ss|sls|sld|sps|rkt|rktl)$
  require_serial: true
