"""Showing and saving any result."""
