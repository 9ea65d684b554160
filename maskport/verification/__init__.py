"""Comparing pictures, and reports of it."""
