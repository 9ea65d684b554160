"""HTML pages and stylesheets."""
