"""Command text to requests, and back."""
