"""Arrays of counts to numbers, with numpy and scipy alone."""
