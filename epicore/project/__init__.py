"""Scripts of several commands: reading them, running them, and saving them as do-files."""
