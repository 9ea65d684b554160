"""The catalogue of what a target can lack, and of the rewrites that do without it."""
