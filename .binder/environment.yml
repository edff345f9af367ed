# Not tried: this set-up has never been run on Binder. postBuild installs the packages.
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
