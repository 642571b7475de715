# The jobs' environment under `snakemake --sdm conda`. The workflow adds its own package.
channels:
  - conda-forge
dependencies:
  - python =3.12
  - astropy-base =8.0
  - charset-normalizer =3.5
  - click =8.5
  - h5netcdf =1
  - h5py =3.16
  - matplotlib-base =3.11
  - numba =0.68
  - numpy =2.4
  - openpyxl =3.1
  - pillow =12
  - pydantic =2
  - pyyaml =6.0
  - scipy =1.17
  - tabulate =0.10
  - tqdm =4.70
  - typst-py =0.15
  - xarray =2026
  - pip
  - pip:
      - rebound==5.2.5 # conda-forge's lags behind
