"""Preparation steps. Each takes a command and a data set, and returns a new data set."""
