"""`python -m propellers.cli` is `propellers` on a chosen interpreter."""

from propellers.cli.main import main

main()
