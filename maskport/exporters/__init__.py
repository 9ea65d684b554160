"""Writers: each takes a Scene, Options and Diagnostics and returns the bytes of a file."""
