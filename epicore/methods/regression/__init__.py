"""Logistic, Poisson and conditional logistic models, and the search for their maximum."""
