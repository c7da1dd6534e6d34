"""One engine that solves any design for its size, power or effect, and presents the answer."""
