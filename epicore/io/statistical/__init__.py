"""Sources whose columns come typed: Stata, SPSS, SAS, R, Parquet and DataFrames."""
