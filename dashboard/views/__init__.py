"""One script a page. `dashboard.menu` reads what each says of itself."""
