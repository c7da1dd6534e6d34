"""Delimited text: its encoding, its separator and its cells."""
