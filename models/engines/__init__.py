"""Three ways to run a model. Call them through `models.solve.solve`, which checks the answer."""
