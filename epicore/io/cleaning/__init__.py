"""Decides what the cells and rows of any file mean."""
