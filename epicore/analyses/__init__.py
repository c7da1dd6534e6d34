"""One module a command: options and counts to findings."""
