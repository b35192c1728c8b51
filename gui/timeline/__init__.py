"""The editor for intervention periods."""
