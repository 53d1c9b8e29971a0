"""Solve a flat model with CP-SAT, from the package `ortools`."""
