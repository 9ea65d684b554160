"""Static SVG 1.1 and the masking parts of SVG 2, read as browsers read them."""
