"""What the page around a file can do to it."""
