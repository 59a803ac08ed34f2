# conda env create -f environment.yml && conda activate fireworkbench && fireworkbench
name: fireworkbench
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11
  - anywidget>=0.9.18
  - charset-normalizer>=3.3
  - cloudpickle>=3.0
  - contourpy>=1.2
  - ipykernel>=7.4,<8
  - ipython>=8.18,<10
  - ipywidgets>=8.1
  - jinja2>=3.1
  - jupyter_client>=8.9,<9
  - jupyter_core>=5.1
  - jupyter_server>=2.19,<3
  - markupsafe>=2.0
  - matplotlib-base>=3.9
  - mistune>=3.0,<4
  - nbclient>=0.10,<1
  - nbformat>=5.7
  - numba>=0.60
  - numpy>=2.0
  - openpyxl>=3.1
  - pillow>=10.0
  - psutil>=6.0
  - pydantic>=2.8
  - pyzmq>=25
  - scipy>=1.15
  - tomli-w>=1.0
  - tornado>=6.5,<7
  - tqdm>=4.66
  - traitlets>=5.4,<6
  - pip
  - pip:
      # conda-forge can lag behind the releases of these two.
      - jupyterlab>=4.7
      - voila>=0.5.13,<0.6
      - --editable .
