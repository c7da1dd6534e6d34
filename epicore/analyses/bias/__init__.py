"""What errors in a study would do to its result."""
