"""The project and its two file formats, and running scripts of several commands."""
