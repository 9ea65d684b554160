"""Editing an SVG file itself, so that it needs no masks. `rounds.py` gives the method."""
