"""Files: atomic writes, HDF5, records, the stored runs and the table readers."""
