"""Compare the compiler and the solvers with the true answers of generated models.

`pytest tests/fuzz` runs a fixed sample. A long run prints each failure shrunk, and then counts the models by kind,
target, level, route and solver. It can be made in slices, each with a seed of its own:

    python -m tests.fuzz.run --models 100000 --seed 1 --save slice-1.json
    python -m tests.fuzz.run --models 100000 --seed 2 --save slice-2.json
    python -m tests.fuzz.tally slice-1.json slice-2.json

`kinds` lists what is generated, and `routes` the ways from a model to its solutions. `verdict` holds the solutions and
the status to the true answer. `excuses` lists when a refusal or a withheld claim is accepted, and each is counted.
"""
