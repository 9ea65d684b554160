"""Readers: each takes a Source and Options and returns a Scene."""
