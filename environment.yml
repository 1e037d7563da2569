# The dependencies. Then install the project itself: pip install --no-deps .
name: wclique
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.12
  - pip
  - anywidget>=0.9.13
  - chardet>=7.4
  - cloudpickle>=3.0
  - ipykernel>=6.29,!=7.0.0
  - ipython>=8.18
  - ipywidgets>=8.1.2
  - jupyter_client>=8.6
  - jupyter_core>=5.7
  - jupyter_server>=2.12
  - jupyterlab>=4.2
  - loky>=3.5
  - matplotlib-base>=3.9
  - nbformat>=5.9
  - networkx>=3.4
  - numba>=0.68  # older caches depend on file times, which building an image changes
  - numpy>=2.0
  - openpyxl>=3.1
  - pandas>=2.2.2
  - pillow>=10
  - psutil>=5.9.4
  - pyzmq>=25
  - scipy>=1.17
  - tornado>=6.4
  - tqdm>=4.66
  - voila>=0.5.8
