"""What those who work on the code run. Nothing here is installed."""
