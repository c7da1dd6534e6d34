"""Describing the people in a study."""
