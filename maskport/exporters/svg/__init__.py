"""Self-contained SVG."""
