"""The fixed values of MiniZinc that Python has no type for."""
