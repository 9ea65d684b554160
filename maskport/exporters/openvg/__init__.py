"""OpenVG logs and C source."""
