"""`python -m pilefem`."""

from pilefem.cli import main

main()
