# The table as it is written. The results go to results/full/.
