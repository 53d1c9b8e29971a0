"""What is measured: the benchmarks, which are models with their inputs, and the interfaces that they go through."""

from dataclasses import dataclass
from pathlib import Path

import inputs

MODELS = Path(__file__).resolve().parent / "models"


@dataclass(frozen=True)
class Benchmark:
    model: str
    write_data: inputs.Writer
    # The same content in another form, where the peer lacks this one.
    for_peer: "Benchmark | None" = None


@dataclass(frozen=True)
class Interface:
    """Our command, and the peer's if it does the job. Both run in a folder of their own.

    MZNFLAT, PEER, MODEL, DATA and CHECKER stand for those. STEP runs steps.py, which times itself.
    """

    ours: str
    peer: str = ""
    # The interface to hold this one against, on the same benchmark.
    base: str = ""
    # Run beforehand and not timed. SELF is whichever of the two compilers is being measured.
    prepare: str = ""
    # Whether DATA is the command's standard input.
    reads_data: bool = False
    # What a run that has done its job prints.
    prints: str = ""


DZN_COLUMNS = Benchmark("columns.mzn", inputs.write_dzn_columns)
JSON_COLUMNS = Benchmark("columns.mzn", inputs.write_json_columns)
BENCHMARKS = {
    "startup": Benchmark("startup.mzn", inputs.write_size("n", 8, power=2)),
    "linear": Benchmark("linear.mzn", inputs.write_size("periods", 150)),
    "reified": Benchmark("reified.mzn", inputs.write_size("n", 400, power=2)),
    "element": Benchmark("indexing.mzn", inputs.write_size("vehicles", 250)),
    "sets": Benchmark("sets.mzn", inputs.write_size("weeks", 400)),
    "globals": Benchmark("decompositions.mzn", inputs.write_size("shops", 40)),
    "dzn": Benchmark("data.mzn", inputs.write_dzn_costs),
    "json": Benchmark("data.mzn", inputs.write_json_costs),
    "sums": Benchmark("generated.mzn", inputs.write_sums),
    "statements": Benchmark("generated.mzn", inputs.write_statements),
    "words": Benchmark("words.mzn", inputs.write_words),
    "columns": DZN_COLUMNS,
    "records": Benchmark("records.mzn", inputs.write_dzn_records, DZN_COLUMNS),
    "json-records": Benchmark("records.mzn", inputs.write_json_records, JSON_COLUMNS),
    "parameters": Benchmark("parameters.mzn", inputs.write_size("towns", 1500)),
    "projects": Benchmark("projects.mzn", inputs.write_size("tasks", 3000)),
    "workshop": Benchmark("workshop.mzn", inputs.write_size("halls", 12)),
    "dispatch": Benchmark("dispatch.mzn", inputs.write_size("hours", 120)),
    "roster": Benchmark("roster.mzn", inputs.write_size("wards", 12)),
    "output": Benchmark("output.mzn", inputs.write_timetables),
    "offers": Benchmark("offers.mzn", inputs.write_prices(offers=5000)),
    "few-offers": Benchmark("offers.mzn", inputs.write_prices(offers=30)),
}

TO_FILES = "-o out.fzn --ozn out.ozn"
FOR_ANY_SOLVER = "-c --solver org.minizinc.mzn-fzn"
ONE_NODE = "--solver gecode --fzn-flags '-node 1' given.fzn"
WRITE_FLATZINC = "MZNFLAT MODEL DATA -o given.fzn"


def compiling(flags: str, peer_flags: str = "", base: str = "std") -> Interface:
    peer = peer_flags and f"PEER {peer_flags} MODEL DATA {TO_FILES}"
    return Interface(f"MZNFLAT {flags} MODEL DATA {TO_FILES}", peer, base)


def emitting(form: str, base: str) -> Interface:
    return Interface(f"MZNFLAT --emit {form} --solver {base} MODEL DATA -o out.{form}", base=base)


def step(name: str, base: str = "") -> Interface:
    return Interface(f"STEP {name} MODEL DATA", base=base)


def solving(files: str, prints: str) -> Interface:
    flags = f"--solver gecode -a {files}"
    return Interface(f"MZNFLAT --solve {flags}", f"PEER {flags}", prints=prints)


INTERFACES = {
    "std": compiling("", f"{FOR_ANY_SOLVER} -G std", base=""),
    "gecode": compiling("--solver gecode", "-c --solver gecode"),
    "chuffed": compiling("--solver chuffed"),
    "cpsat": compiling("--solver cpsat"),
    "highs": compiling("--solver highs", f"{FOR_ANY_SOLVER} -G linear"),
    "O0": compiling("-O0", f"{FOR_ANY_SOLVER} -G std -O0"),
    "O2": compiling("-O2", f"{FOR_ANY_SOLVER} -G std -O2"),
    "annotate": compiling("--annotate"),
    "profile": compiling("--profile", f"{FOR_ANY_SOLVER} -G std --output-detailed-timing"),
    "emit-json": emitting("json", "std"),
    "emit-mzn": emitting("mzn", "std"),
    "emit-lp": emitting("lp", "highs"),
    "emit-mps": emitting("mps", "highs"),
    "build-cpsat": step("build_cpsat", "cpsat"),
    "build-highs": step("build_highs", "highs"),
    "fzn-gecode": Interface("fzn-gecode -node 1 given.fzn", prepare=WRITE_FLATZINC),
    "fzn": Interface(f"MZNFLAT --solve {ONE_NODE}", f"PEER {ONE_NODE}", "fzn-gecode", WRITE_FLATZINC),
    "read-fzn": step("read_fzn", "fzn-gecode"),
    "python": step("first_compile", "std"),
    "again": step("second_compile", "python"),
    "pickle": step("pickled", "python"),
    "lists": step("from_lists", "python"),
    "numpy": step("from_numpy", "python"),
    "pandas": step("from_pandas", "python"),
    "ozn-file": Interface(
        "MZNFLAT --ozn-file given.ozn",
        "PEER --ozn-file given.ozn",
        prepare=f"SELF {FOR_ANY_SOLVER} -G std MODEL -o given.fzn --ozn given.ozn",
        reads_data=True,
        prints="day 14",
    ),
    "values": step("to_values", "ozn-file"),
    "solve": solving("MODEL DATA", "=========="),
    "checker": solving("MODEL DATA CHECKER", "% CORRECT"),
}

# Each benchmark is compiled for the default target, unless it is listed here with its interfaces.
THROUGH = {
    "startup": "std again",
    "json": "std lists numpy",
    "json-records": "std lists pandas",
    "roster": "std gecode chuffed cpsat highs O0 O2 annotate profile emit-json emit-mzn emit-lp emit-mps"
    " build-cpsat build-highs fzn read-fzn python pickle",
    "output": "ozn-file values",
    "offers": "solve",
    "few-offers": "checker",
}
ROWS = [(name, interface) for name in BENCHMARKS for interface in THROUGH.get(name, "std").split()]


def choose_rows(name: str) -> list[tuple[str, str]]:
    """The rows of a benchmark or of an interface; `reified:highs` is that pair, also if the table lacks it."""
    benchmark, _, interface = name.partition(":")
    if benchmark in BENCHMARKS and interface in INTERFACES:
        return [(benchmark, interface)]
    return [row for row in ROWS if name in row]
