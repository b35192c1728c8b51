"""From curves to a decision: comparison, the planner, uncertainty and chance."""
