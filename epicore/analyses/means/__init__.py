"""Comparing means and medians."""
