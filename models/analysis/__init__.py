"""What can be said about a scenario or its result."""
