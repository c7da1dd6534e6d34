"""The forms of the planner, each in the words of its own design."""
