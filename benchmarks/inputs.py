"""What the benchmark models are given. Each function writes one file into a folder, in proportion to a scale."""

import functools
import json
import random
import string
from collections.abc import Callable
from pathlib import Path

Writer = Callable[[Path, float], Path]

COST_COLUMNS = 1000
ROLES = ["Nurse", "Doctor", "Porter", "Clerk"]


def scaled(count: int, scale: float) -> int:
    return max(2, round(count * scale))


def written(path: Path, text: str) -> Path:
    path.write_text(text)
    return path


def write_size(name: str, size: int, power: int = 1) -> Writer:
    """For a model that has one parameter, and grows with this power of it."""
    return lambda folder, scale: written(folder / "data.dzn", f"{name} = {scaled(size, scale ** (1 / power))};\n")


def write_prices(offers: int) -> Writer:
    """Both the data and the number of solutions grow."""

    def write(folder: Path, scale: float) -> Path:
        prices = random.Random(1).choices(range(1000, 10000), k=scaled(5000, scale))
        return written(folder / "data.dzn", f"offers = {scaled(offers, scale)};\nprice = {prices};\n")

    return write


def costs(scale: float) -> list[list[int]]:
    """A cost takes five bytes of text, so this is 2 MB for each unit of scale."""
    generator = random.Random(1)
    return [generator.choices(range(1000, 10000), k=COST_COLUMNS) for _ in range(scaled(400, scale))]


def write_dzn_costs(folder: Path, scale: float) -> Path:
    rows = costs(scale)
    table = "\n|".join(",".join(map(str, row)) for row in rows)
    path = folder / "data.dzn"
    path.write_text(f"rows = {len(rows)};\ncost = [|{table}|];\n")
    return path


def write_json_costs(folder: Path, scale: float) -> Path:
    rows = costs(scale)
    path = folder / "data.json"
    path.write_text(json.dumps({"rows": len(rows), "cost": rows}, separators=(",", ":")))
    return path


def write_sums(folder: Path, scale: float) -> Path:
    """A binarised neural network, and some knapsacks: 1.2 MB for each unit of scale."""
    generator = random.Random(1)

    def terms(name: str, weights: list[int]) -> str:
        chosen = sorted(generator.sample(range(1, 2001), 100))
        return " ".join(f"{generator.choice(weights):+} * {name}[{at}]" for at in chosen).removeprefix("+")

    lines = [
        f"constraint active[{at % 2000 + 1}] <-> {terms('active', [1, -1])} >= 0;\n" for at in range(scaled(350, scale))
    ]
    lines += [f"constraint {terms('level', [2, 3, 5, 8, -4])} <= 900;\n" for _ in range(scaled(350, scale))]
    return written(folder / "sums.mzn", "".join(lines))


def write_statements(folder: Path, scale: float) -> Path:
    """Short constraints of several forms: 1.2 MB for each unit of scale."""
    generator = random.Random(1)
    forms = [
        "level[{}] + {gap} <= level[{}] \\/ active[{}]",
        "active[{}] \\/ not active[{}] \\/ active[{}]",
        "level[{}] + 2 * level[{}] - level[{}] <= 9{gap}",
        "active[{}] -> level[{}] != level[{}]",
    ]
    lines = [
        f"constraint {form.format(*generator.sample(range(1, 2001), 3), gap=generator.randrange(10))};\n"
        for form in generator.choices(forms, k=scaled(20_000, scale))
    ]
    return written(folder / "statements.mzn", "".join(lines))


def write_words(folder: Path, scale: float) -> Path:
    generator = random.Random(1)
    words = [",".join(generator.choices(string.ascii_lowercase, k=9)) for _ in range(scaled(50_000, scale))]
    table = "\n|".join(words)
    return written(folder / "data.dzn", f"words = {len(words)};\nspelling = [|{table}|];\n")


@functools.cache
def staff(scale: float) -> list[dict[str, object]]:
    """As JSON has them."""
    generator = random.Random(1)
    return [
        {
            "name": "".join(generator.choices(string.ascii_lowercase, k=12)),
            "role": {"e": generator.choice(ROLES)},
            "wage": generator.randrange(1000, 9000),
            "days": {"set": sorted(generator.sample(range(1, 15), 5))},
        }
        for _ in range(scaled(30_000, scale))
    ]


def as_dzn(field: object) -> str:
    if not isinstance(field, dict):
        return json.dumps(field)
    return field["e"] if "e" in field else f"{{{', '.join(map(str, field['set']))}}}"


def write_dzn_columns(folder: Path, scale: float) -> Path:
    people = staff(scale)
    arrays = [f"{key} = [{', '.join(as_dzn(person[key]) for person in people)}];\n" for key in people[0]]
    return written(folder / "columns.dzn", f"people = {len(people)};\n{''.join(arrays)}")


def write_dzn_records(folder: Path, scale: float) -> Path:
    records = [f"({', '.join(f'{key}: {as_dzn(field)}' for key, field in each.items())})" for each in staff(scale)]
    return written(folder / "records.dzn", f"people = {len(records)};\nstaff = [{', '.join(records)}];\n")


def write_json_columns(folder: Path, scale: float) -> Path:
    people = staff(scale)
    arrays = {key: [person[key] for person in people] for key in people[0]}
    return written(folder / "columns.json", json.dumps({"people": len(people), **arrays}))


def write_json_records(folder: Path, scale: float) -> Path:
    people = staff(scale)
    return written(folder / "records.json", json.dumps({"people": len(people), "staff": people}))


def write_timetables(folder: Path, scale: float) -> Path:
    """As a solver prints them."""
    generator = random.Random(1)
    solutions = [
        f"shift = array2d(1..12, 1..14, {generator.choices(range(1, 5), k=12 * 14)});\n----------\n"
        for _ in range(scaled(1000, scale))
    ]
    return written(folder / "solutions.txt", "".join(solutions) + "==========\n")
