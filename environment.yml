# conda env create -f environment.yml, from this folder. The packages are those of pyproject.toml
# at the versions of constraints.txt, as with `make book`.
name: urcore
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - --constraint constraints.txt
      - --editable .[lab]
