"""Agreement between raters, and cut-offs of a test."""
