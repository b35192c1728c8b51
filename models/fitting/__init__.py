"""Fits a scenario to counts, through the same `solve` that draws the plots."""
