"""Readers: each takes a Source and ReadOptions and returns a Scene."""
