"""The server: starting it, and keeping each visitor's work."""
