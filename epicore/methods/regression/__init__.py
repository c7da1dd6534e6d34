"""Logistic, Poisson and conditional logistic models. statsmodels is imported only to fit one."""
