"""A data set, or typed cells, to counts by stratum."""
