"""The commands that need no window. A thin layer: the work is done elsewhere."""
