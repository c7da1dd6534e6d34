"""One outcome against many exposures."""
