# Snakemake takes these options by itself, with any other profile too.

scheduler: greedy # the default needs a solver that is built only for x86
ignore-incomplete: true # after a kill, a file's contents tell whether it is whole
keep-incomplete: true # a failed or preempted job must not cost the run that it was extending
max-checksum-file-size: 1GB # so that a new date alone reruns nothing
