"""What a solution shows: planning it, the output model, and printing."""
