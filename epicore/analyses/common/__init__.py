"""The counting and the findings that several families use."""
