"""Editing an SVG file itself, so that it needs no masks, or nothing else that a tool lacks.

`rounds.py` gives the method, and the package `editing` the terms.
"""
