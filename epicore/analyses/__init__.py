"""The commands, in a folder for each family."""
