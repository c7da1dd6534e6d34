"""What `allmethods` adds: every estimator, interval and test."""
