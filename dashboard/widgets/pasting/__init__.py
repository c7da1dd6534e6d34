"""Text from the clipboard to the rows of a grid. Nothing here needs a page."""
