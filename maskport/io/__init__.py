"""Bytes in and out, the table of formats, and what both sides of a format share."""
