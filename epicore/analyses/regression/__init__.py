"""Models with several terms."""
