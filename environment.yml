# conda env create -f environment.yml, from the project's folder.
# A test keeps this list in step with pyproject.toml. Solving it with conda is untested.
name: caching-kit
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - anywidget>=0.9
  - ipykernel>=6.29
  - ipywidgets>=8.1,<9
  - jupyter_server>=2.21
  - jupyterlab>=4.2,<5
  - matplotlib>=3.9
  - mpmath>=1.3
  - numpy>=2.0
  - scipy>=1.13
  - sympy>=1.13
  - voila>=0.5.13,<0.6
  - pip
  - pip:
      - .
