"""Choosing a solver, running it, and what its statuses prove."""
