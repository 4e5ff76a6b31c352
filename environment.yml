name: tspkit
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - ipykernel>=6.29,<7
  - ipywidgets>=8.1
  - jupyterlab>=4.2
  - matplotlib>=3.9
  - nbval>=0.11
  - networkx>=3.3
  - numba>=0.61
  - numpy>=2.0
  - openpyxl>=3.1
  - pillow>=10.1
  - pooch>=1.8
  - pyscipopt>=6.3
  - tqdm>=4.66
  - pip
  - pip:
      - -e .
