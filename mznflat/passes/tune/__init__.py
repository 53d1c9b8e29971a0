"""Passes that restate the model so that a solver finishes sooner. None changes its solutions."""
