"""Many files: finding them, and spreading them over processes."""
