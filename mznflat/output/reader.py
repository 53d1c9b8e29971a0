"""What a FlatZinc solver says: answers, statuses, comments and statistics, as values and as the standard text."""

from __future__ import annotations

from mznflat.base.lean import Any, Callable, Generator, Iterable, Iterator, Mapping, Sequence, re

from mznflat.base.diagnostics import Diagnostic, Fault
from mznflat.base.source import Source, Span
from mznflat.check.types import ARRAY, BOOL, FLOAT, INT, Type
from mznflat.values.arrays import Array
from mznflat.values.sets import FloatSet, IntSet, int_range, int_set

SEPARATOR = "----------"
COMPLETE = "=========="
UNKNOWN = "=====UNKNOWN====="
UNSATISFIABLE = "=====UNSATISFIABLE====="
ERROR = "=====ERROR====="
UNSATISFIABLE_OR_UNBOUNDED = "=====UNSATorUNBOUNDED====="
# The name of each status in Python, and in the JSON stream.
STATUSES = {
    COMPLETE: ("complete", "ALL_SOLUTIONS"),
    UNSATISFIABLE: ("unsatisfiable", "UNSATISFIABLE"),
    "=====UNBOUNDED=====": ("unbounded", "UNBOUNDED"),
    UNSATISFIABLE_OR_UNBOUNDED: ("unsatisfiable or unbounded", "UNSAT_OR_UNBOUNDED"),
    UNKNOWN: ("unknown", "UNKNOWN"),
    ERROR: ("error", "ERROR"),
}
STATISTIC = "%%%mzn-stat"
# A solver prints this before a status that does not rest on the strict gap of floats.
WITHOUT_GAP = "% mznflat: the proof also holds without the strict gap"
LINES_PER_BATCH = 512
BOOLEANS = {"true": True, "false": False}
CLASSES = {BOOL: bool, INT: int, FLOAT: float}


def is_status(line: str) -> bool:
    return line.startswith("=====") and line.endswith("=====")


def _classes(values: list[Any]) -> set[type]:
    return set(map(type, values))


class Answer:
    """One solution of the FlatZinc: for the name of each output, a Boolean, a number, an `IntSet` or an `Array`."""

    def __init__(self, values: dict[str, Any]) -> None:
        self._values = values
        # An earlier answer that was held back, and is the best if this one cannot be read.
        self.supersedes: Answer | None = None

    def fault(self, message: str, culprit: str = "") -> Fault:
        return Fault(message)

    def assignments(self) -> dict[str, Any]:
        return self._values

    def value(self, name: str, assigned: Any, type: Type) -> Any:
        """Convert one of the `assignments` to the type that the output model declares. An array becomes a list."""
        try:
            return self._scalar(assigned, type) if type.kind != ARRAY else self._elements(assigned, type.element())
        except (ValueError, OverflowError):
            text = assigned.strip() if isinstance(assigned, str) else _literal_text(assigned)
            raise self.fault(f"the solver printed `{text[:60]}` for `{name}`, which is not `{type}`", text) from None

    def _scalar(self, assigned: Any, type: Type) -> Any:
        wanted = CLASSES.get(type.kind, IntSet)
        if assigned.__class__ is wanted:
            return assigned
        if assigned.__class__ is int and (wanted is float or (wanted is bool and assigned in (0, 1))):
            return wanted(assigned)
        raise ValueError

    def _elements(self, assigned: Any, type: Type) -> list[Any]:
        if not isinstance(assigned, Array):
            raise ValueError
        if _classes(assigned.items) == {CLASSES.get(type.kind)}:
            return list(assigned.items)
        return [self._scalar(item, type) for item in assigned.items]


class PrintedAnswer(Answer):
    """An answer as the text that starts at `line` of a solver's output. Its values are read when they are asked for."""

    def __init__(self, text: str, line: int) -> None:
        super().__init__({})
        self.text = text
        self.line = line

    def fault(self, message: str, culprit: str = "") -> Fault:
        start = max(0, self.text.find(culprit))
        return Fault(message, Span(Source("<solver output>", self.text, False, self.line), start, start + len(culprit)))

    def assignments(self) -> dict[str, Any]:
        assignments = {}
        for statement in self.text.split(";"):
            name, equals, value = statement.partition("=")
            name = name.strip()
            if equals and "\n" not in name:
                assignments[name] = value
            elif name:
                junk = name.partition("\n")[0]
                raise self.fault(f"the solver printed something that is not an assignment: {junk[:60]}", junk)
        return assignments

    def _scalar(self, assigned: Any, type: Type) -> Any:
        if type.kind == FLOAT:
            # Gecode adds `.0` to any float without a point, as in `1e-05.0`.
            return float(assigned.strip().removesuffix(".0") if "e" in assigned else assigned)
        return int(assigned) if type.kind == INT else super()._scalar(read_literal(assigned), type)

    def _elements(self, assigned: Any, type: Type) -> list[Any]:
        listed = assigned[assigned.index("[") + 1 : assigned.rindex("]")]
        items = re.findall(r"\{[^}]*\}|[^,\s][^,]*", listed) if "{" in listed else listed.split(",")
        items = items if items[-1].strip() else items[:-1]
        if type.kind == BOOL and BOOLEANS.keys() >= set(words := list(map(str.strip, items))):
            return list(map(BOOLEANS.__getitem__, words))
        return list(map(int, items)) if type.kind == INT else [self._scalar(item, type) for item in items]


def read_literal(text: str) -> Any:
    """Read a Boolean, a number, a range or a set of integers, as FlatZinc spells it. Raise `ValueError` otherwise."""
    text = text.strip()
    if text in BOOLEANS:
        return BOOLEANS[text]
    if text.startswith("{") and text.endswith("}"):
        return int_set([int(member) for member in text[1:-1].split(",") if member.strip()])
    if ".." not in text:
        return _number(text)
    low, high = [_number(end.strip()) for end in text.split("..")]
    is_whole = isinstance(low, int) and isinstance(high, int)
    return int_range(low, high) if is_whole else FloatSet([(float(low), float(high))])


def _number(text: str) -> Any:
    digits = text.lstrip("+-")
    # Python also takes `1_000`, `.5`, `5.`, `inf` and the digits of other scripts.
    if not digits[:1].isdigit() or not digits.isascii() or "_" in digits or digits.endswith("."):
        raise ValueError
    return int(text) if digits.isdigit() else int(text, 0) if digits[1:2] in "xo" else float(text)


def _literal_text(value: Any) -> str:
    if isinstance(value, Array):
        ranges = "".join(f"{low}..{high}, " for low, high in zip(value.bounds[::2], value.bounds[1::2], strict=True))
        spell = _literal_text if IntSet in _classes(value.items) else str
        return f"array{value.dimensions()}d({ranges}[{', '.join(map(spell, value.items)).lower()}])"
    if not isinstance(value, IntSet):
        return str(value).lower()
    if value.is_range() and value.low < value.high:
        return f"{value.low}..{value.high}"
    return "{" + ",".join(map(str, value.members())) + "}"


class Statistics:
    """The figures of a compile, or of a solver in this process. Other solvers print theirs as comments."""

    def __init__(self, figures: Mapping[str, Any]) -> None:
        self.figures = figures

    def lines(self) -> list[str]:
        texts = {name: f'"{value}"' if isinstance(value, str) else value for name, value in self.figures.items()}
        return [*(f"{STATISTIC}: {name}={text}" for name, text in texts.items()), f"{STATISTIC}-end"]


# A string is a comment or a status.
Said = Answer | Statistics | str | Diagnostic


def as_text(said: Iterable[Said]) -> str:
    """Format what a solver in this process said, as a FlatZinc solver prints it. Warnings are left out."""
    lines: list[str] = []
    for each in said:
        if isinstance(each, Answer):
            lines += [*(f"{name} = {_literal_text(value)};" for name, value in each.assignments().items()), SEPARATOR]
        elif not isinstance(each, Diagnostic):
            lines += [each] if isinstance(each, str) else each.lines()
    return "".join(f"{line}\n" for line in lines)


class Reader:
    """Turns the lines that a solver prints into what it says. It counts the answers, and keeps the status."""

    def __init__(self) -> None:
        self.line = 0
        self.block: list[str] = []
        self.status = ""
        self.answers = 0

    def take(self, said: list[Said]) -> list[Said]:
        """Note the answers and the status of a solver, and pass them on."""
        for each in said:
            if isinstance(each, Answer):
                self.answers += 1
            elif isinstance(each, str) and is_status(each):
                self.status = each
        return said

    def read(self, lines: Iterable[str]) -> list[Said]:
        said: list[Said] = []
        for line in lines:
            self.line += 1
            stripped = line.strip()
            if stripped == SEPARATOR:
                said.append(PrintedAnswer("\n".join(self.block), self.line - len(self.block)))
                self.block = []
            elif stripped.startswith("%"):
                said.append(line.rstrip("\r\n"))
                self.block += [""] if self.block else []
            elif is_status(stripped):
                said += [*self._stray(self.line), stripped]
            elif stripped or self.block:
                self.block.append(stripped.partition("%")[0])
        return self.take(said)

    def _stray(self, end: int) -> list[Diagnostic]:
        block, self.block = self.block, []
        answer = PrintedAnswer("\n".join(block), end - len(block))
        return [answer.fault("this is not part of a solution", block[0]).diagnostic("warning")] if block else []

    def finish(self) -> list[Said]:
        """Refuse output that ended by itself in the middle of a solution, and warn of other stray text."""
        if self.block and not self.status:
            message = f"the solver's output ends in the middle of a solution: {' '.join(self.block).strip()[:80]}"
            raise PrintedAnswer("\n".join(self.block), self.line + 1 - len(self.block)).fault(message, self.block[0])
        return list(self._stray(self.line + 1))


def in_batches(lines: Iterable[str]) -> Iterator[Sequence[str]]:
    """Group lines: a list in large batches, and a stream as soon as a solution, status or comment is complete."""
    if isinstance(lines, list | tuple):
        yield from (lines[at : at + LINES_PER_BATCH] for at in range(0, len(lines), LINES_PER_BATCH))
        return
    batch: list[str] = []
    for line in lines:
        batch.append(line)
        if line.lstrip().startswith(("-----", "=====", "%")):
            yield batch
            batch = []
    yield batch


def arriving(read: Callable[[], bytes]) -> Iterator[list[str]]:
    """Yield the whole lines in what each call of `read` gives, until it gives nothing."""
    pending: list[bytes] = []
    while chunk := read():
        whole, newline, rest = chunk.rpartition(b"\n")
        if newline:
            yield b"".join([*pending, whole]).decode(errors="surrogateescape").split("\n")
            pending = []
        pending.append(rest)
    if any(pending):
        yield [b"".join(pending).decode(errors="surrogateescape")]


def read_all(batches: Iterable[Sequence[str]]) -> Generator[list[Said], None, None]:
    reader = Reader()
    yield []
    yield from map(reader.read, batches)
    yield reader.finish()


def read_statistic(line: str) -> tuple[str, int | float | str] | None:
    """Read the name and value on a `%%%mzn-stat:` line."""
    head, equals, text = line.strip().partition("=")
    words = head.split(None, 1)
    if not equals or len(words) < 2 or words[0].removesuffix(":") != STATISTIC:
        return None
    name, text = words[1].strip(), text.strip()
    number = re.fullmatch(r"-?[0-9]{1,30}((\.[0-9]*)?([eE][-+]?[0-9]{1,2})?)", text)
    if number is not None:
        return name, float(text) if number[1] else int(text)
    return name, text[1:-1] if len(text) > 1 and text[0] == text[-1] == '"' else text
