"""Charts: what to draw is described as data in `spec`, and drawn by `chart`."""
