"""Studies that are still to be done."""
