"""Matched pairs."""
