"""Exact edits for what a tool lacks, other than masks. `features.py` lists them."""
