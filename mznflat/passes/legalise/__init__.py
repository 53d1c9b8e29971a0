"""Passes that restate or refuse what the solver of a target cannot take."""
