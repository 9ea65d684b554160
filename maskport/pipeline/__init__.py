"""Loading, drawing and exporting one scene: what the library's calls and `verification` share."""
