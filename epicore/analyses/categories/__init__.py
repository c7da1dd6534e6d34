"""Odds across the levels of an exposure."""
