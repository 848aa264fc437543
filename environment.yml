# conda env create -f environment.yml, from the project's folder.
# A test keeps this list in step with pyproject.toml. Solving it with conda is untested.
name: caching-kit
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - anywidget>=0.9
  - contourpy>=1.2.1
  - defusedxml>=0.7.1
  - ipykernel>=6.29
  - ipython>=8.20
  - ipywidgets>=8.1,<9
  - jinja2>=3.1.2
  - jupyter_client>=8.9
  - jupyter_server>=2.21
  - jupyterlab>=4.2,<5
  - latex2mathml>=3.78
  - matplotlib>=3.9
  - mpmath>=1.3
  - nbconvert>=7.16.6
  - nbformat>=5.10
  - numpy>=2.0
  - platformdirs>=4
  - pyzmq>=26
  - scipy>=1.13
  - sympy>=1.13
  - tornado>=6.4.1
  - traitlets>=5.14
  - voila>=0.5.13,<0.6
  - pip
  - pip:
      - .
