"""Standardized rates and ratios: direct, and against reference rates."""
