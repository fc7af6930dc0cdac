# For macOS and for Linux on ARM, where DOLFINx has no wheel. UNTESTED.
#   conda env create -f environment.yml && conda activate tubefin
name: tubefin
channels:
  - conda-forge
dependencies:
  - python>=3.12
  - fenics-dolfinx=0.11
  - petsc=*=real*
  - petsc4py
  - mpich
  - c-compiler
  - python-gmsh
  - pyvista
  - h5py
  - pip
  - pip:
      - -e .
