"""Rates from the follow-up that stset declares."""
