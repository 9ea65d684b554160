"""Writers: each takes a Scene, WriteOptions and Diagnostics and returns the bytes of a file."""
