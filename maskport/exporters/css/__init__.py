"""HTML wrappers and stylesheets."""
