"""The program's version, for the package and for reports."""

VERSION = "1.1.0"
