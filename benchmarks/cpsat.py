"""Print a Markdown table of how long CP-SAT's model takes to build, beside compiling for it.

    python benchmarks/cpsat.py                      # every benchmark model
    python benchmarks/cpsat.py model.mzn data.dzn   # or this instance

Times are CPU seconds in this process, after the imports. Building is making CP-SAT's model of the finished one.
"""

import gc
import statistics
import sys
import tempfile
import time
from pathlib import Path

from run import BENCHMARKS, FLATTENING, MODELS, print_header, print_row

import mznflat
from mznflat.solving.cpsat.building import Builder


def measure(name: str, model: Path, data: list[Path]) -> float:
    gc.collect()
    started = time.process_time()
    flat = mznflat.compile(model, data, solver="cpsat")
    compiled = time.process_time()
    Builder(flat._selection(), set()).build()
    built = time.process_time()
    ratio = (built - compiled) / (compiled - started)
    figures = [compiled - started, built - compiled, ratio]
    print_row([name, f"{flat.statistics['flatConstraints']:,}", *(f"{figure:.2f}" for figure in figures)])
    return ratio


def main() -> None:
    gc.disable()
    print_header(["model", "constraints", "compiling", "CP-SAT's model", "building / compiling"])
    if sys.argv[1:]:
        model, *data = map(Path, sys.argv[1:])
        measure(model.stem, model, data)
        return
    with tempfile.TemporaryDirectory(prefix="mznflat-benchmark-") as folder:
        ratios = [
            measure(name, MODELS / benchmark.model, [benchmark.write_data(Path(folder), 1)])
            for name, benchmark in BENCHMARKS.items()
            if name in FLATTENING
        ]
    print_row(["geometric mean", "", "", "", "", f"{statistics.geometric_mean(ratios):.2f}"])


if __name__ == "__main__":
    main()
