"""The flat model: variables, constraints, bounds, sharing and simplification."""
