"""Passes that make the flat model smaller, for every target."""
