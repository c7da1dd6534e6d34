"""Estimates from weighted, stratified and clustered samples."""
