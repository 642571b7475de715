# Snakemake reads this by itself, since it lies beside the Snakefile.

scheduler: greedy # the other one needs a solver that is built for x86 only
ignore-incomplete: true # the workflow judges each file by its content
