"""One record for each solver: what it takes, its library, its passes, and how it is run."""
