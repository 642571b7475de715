# snakemake --profile profiles/slurm

# If your cluster needs an account or a partition, give them here.
# default-resources:
#   slurm_account: my_account
#   slurm_partition: my_partition

executor: slurm
jobs: 50
local-cores: 2 # for the analysis and the figures, which stay on this host
retries: 10 # a job that was cancelled or ran out of time resumes from its checkpoint
keep-going: true
latency-wait: 60

# The default, sacct, needs an accounting database, and waits for ever without one.
slurm-status-command: squeue
slurm-init-seconds-before-status-checks: 10
# Otherwise a shell expands any $ in a path before the job is submitted.
slurm-pass-command-as-script: true
