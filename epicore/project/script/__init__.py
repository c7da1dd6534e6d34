"""The habits of a Stata do-file, for `epicore.project.session` to carry out."""
