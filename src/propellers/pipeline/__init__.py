"""What the workflow must run, and with what resources. The Snakefile only applies this."""
