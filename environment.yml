# The course with conda, and on Binder. The bounds are those of pyproject.toml for all platforms at
# once, or the last step would replace conda's packages with pip's on some of them.
name: tspkit
channels:
  - conda-forge
  - nodefaults
dependencies:
  # Binder reads only this form of pin. With ">=" it would start from its own default.
  - python=3.12
  - anywidget>=0.11
  - ipykernel>=6.29,<7
  - ipywidgets>=8.1
  - jupyterlab>=4.2
  - matplotlib-base>=3.9  # without Qt
  - nbconvert-core<7.18  # without pandoc
  - nbval>=0.11
  - networkx>=3.3
  - numba>=0.61,<0.63
  - numpy>=2.0
  - openpyxl>=3.1
  - pillow>=10.1
  - pooch>=1.8
  - pyscipopt>=6.2.1
  - tqdm>=4.66
  # conda-forge's pyscipopt 6.2.1 admits SCIP 10.1, but loads only libscip.so.10.0.
  - scip=10.0
  - pip
  - pip:
      - -e .  # which brings jupyterlab-slideshow and PyVRP, as conda-forge lacks them
