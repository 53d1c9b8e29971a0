"""Do one thing through the Python interface, and print the seconds that it took, by the clock and of CPU time.

    python benchmarks/steps.py build_cpsat model.mzn data.dzn

Each step first prepares, which is not timed, and returns the function that is.
"""

import importlib
import json
import os
import pickle
import sys
import time
from collections.abc import Callable
from pathlib import Path

from mznflat import Model
from mznflat.base.isolation import isolated
from mznflat.base.source import Source

Timed = Callable[[], object]


def first_compile(model: Model, data: Path) -> Timed:
    return lambda: model.compile(data).text


def second_compile(model: Model, data: Path) -> Timed:
    model.compile(data)
    return first_compile(model, data)


def from_lists(model: Model, data: Path) -> Timed:
    values = json.loads(data.read_text())
    return lambda: model.compile(values)


def from_numpy(model: Model, data: Path) -> Timed:
    import numpy

    values = json.loads(data.read_text())
    values["cost"] = numpy.array(values["cost"])
    return lambda: model.compile(values)


def from_pandas(model: Model, data: Path) -> Timed:
    import pandas

    values = json.loads(data.read_text())
    people = [{**each, "role": each["role"]["e"], "days": set(each["days"]["set"])} for each in values["staff"]]
    values["staff"] = pandas.DataFrame(people)
    return lambda: model.compile(values)


def to_values(model: Model, solutions: Path) -> Timed:
    flat, text = model.compile(), solutions.read_text()
    return lambda: [dict(solution) for solution in flat.solutions(text)]


def pickled(model: Model, data: Path) -> Timed:
    flat = model.compile(data)
    return lambda: pickle.loads(pickle.dumps(flat))


def read_fzn(model: Model, data: Path) -> Timed:
    """What `fzn-cpsat` and `fzn-highs` start with."""
    from mznflat.solving.flatzinc_reader import read_flatzinc

    source = Source("model.fzn", model.compile(data).text)
    return lambda: isolated(lambda: read_flatzinc(source))


def build(model: Model, data: Path, solver: str, package: str, stop_at_once: list[str]) -> Timed:
    """Solve with the solver's own time limit at zero, which leaves making its model and handing that over."""
    importlib.import_module(package)
    flat = model.compile(data, solver=solver)
    return lambda: list(flat.solve(flags=stop_at_once))


def build_cpsat(model: Model, data: Path) -> Timed:
    return build(model, data, "cpsat", "mznflat.solving.cpsat.engine", ["--params", "max_time_in_seconds:0"])


def build_highs(model: Model, data: Path) -> Timed:
    return build(model, data, "highs", "highspy", ["--highs-options", "time_limit=0"])


if __name__ == "__main__":
    name, model_path, data_path = sys.argv[1:]
    timed = globals()[name](Model(model_path), Path(data_path))
    started, started_cpu = time.perf_counter(), time.process_time()
    # Holding the result keeps the time to free it out of the figure.
    result = timed()
    print(time.perf_counter() - started, time.process_time() - started_cpu, flush=True)
    os._exit(0)
