"""The program's version, for the package and for reports."""

VERSION = "1.0.0"
