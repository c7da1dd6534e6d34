"""A folder for each family of pages. Each declares its `PAGES`, and has a script for each."""
