"""OpenVG logs and generated C."""
