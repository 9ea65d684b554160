"""What the OpenVG importer, exporter and recorder share: names, signatures and pixel formats."""
