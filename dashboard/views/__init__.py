"""One script a page. `dashboard.menu` gives their addresses."""
