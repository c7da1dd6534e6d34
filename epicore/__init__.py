"""Tables for epidemiologists."""
