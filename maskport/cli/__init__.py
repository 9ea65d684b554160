"""The `maskport` command: argument parsing and printing only."""

from maskport.cli.entry import main

__all__ = ["main"]
