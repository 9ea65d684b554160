"""CSS, as both the SVG and the HTML importer need it: the cascade and the value syntax."""
