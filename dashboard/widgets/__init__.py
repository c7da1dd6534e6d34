"""What the pages are built from: fields, forms, the grid and the one result renderer."""
