# What "make python" and "make dist-check" need. The Makefile installs it in bin/.python.
channels: [conda-forge]
dependencies:
  - python=3.12
  - pandas=3.0
  - pandas-stubs=3.0
  - gymnasium=1.2
  - ruff=0.16
  - mypy=1.20
  - pytest=9
  - nbclient
  - ipykernel
  - pip
