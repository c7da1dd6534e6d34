"""Columns, their levels and coding, and the checks on them."""
