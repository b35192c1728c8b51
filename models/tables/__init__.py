"""Reads a series of counts from a table as people really save it. Start at `reader`."""
