"""What every other package uses: errors, diagnostics, limits and options."""
