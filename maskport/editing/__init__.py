"""An SVG's source text beside what it draws, what of that can change, and the means to edit it."""
