"""What is written: FlatZinc and the output model."""
