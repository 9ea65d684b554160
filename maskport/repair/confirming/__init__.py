"""Repair with the tool at hand, which draws each attempt."""
