"""Generalized linear and conditional logistic models, and the search for their maximum."""
