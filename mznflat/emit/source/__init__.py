"""Writers of the typed tree: inlined MiniZinc, `--explain` and the interface of a model."""
