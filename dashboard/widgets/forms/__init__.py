"""Forms, which turn clicks and typing into a command and its data."""
