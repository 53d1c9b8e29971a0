"""Reading and printing solutions."""
