"""The owner of the flat model: its storage, the only ways to change it, and its verifier."""
