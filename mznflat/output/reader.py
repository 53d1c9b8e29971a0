"""Read what a FlatZinc solver prints."""

from __future__ import annotations

from mznflat.base.lean import Any, Callable, Generator, Iterable, Iterator, Sequence, re

from mznflat.base.diagnostics import Diagnostic, Fault
from mznflat.base.source import Source, Span
from mznflat.check.types import ARRAY, BOOL, FLOAT, INT, Type
from mznflat.values.sets import int_range, int_set

SEPARATOR = "----------"
COMPLETE = "=========="
UNKNOWN = "=====UNKNOWN====="
UNSATISFIABLE = "=====UNSATISFIABLE====="
ERROR = "=====ERROR====="
STATISTIC = "%%%mzn-stat"
# A solver prints this before a status that does not rest on the strict gap of floats.
WITHOUT_GAP = "% mznflat: the proof also holds without the strict gap"
LINES_PER_BATCH = 512
BOOLEANS = {"true": True, "false": False, "1": True, "0": False}


def is_status(line: str) -> bool:
    return line.startswith("=====") and line.endswith("=====")


class Answer:
    """The assignments of one solution, as text that starts at `line` of the solver's output."""

    def __init__(self, text: str, line: int) -> None:
        self.text = text
        self.line = line
        # An earlier answer that was held back, and is the best if this one cannot be read.
        self.supersedes: Answer | None = None

    def fault(self, message: str, culprit: str = "") -> Fault:
        start = max(0, self.text.find(culprit))
        return Fault(message, Span(Source("<solver output>", self.text, False, self.line), start, start + len(culprit)))

    def assignments(self) -> dict[str, str]:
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

    def value(self, name: str, text: str, type: Type) -> Any:
        """A scalar, or the list of an array's elements."""
        try:
            if type.kind != ARRAY:
                return _reader(type)(text)
            listed, element = text[text.index("[") + 1 : text.rindex("]")], type.element()
            items = re.findall(r"\{[^}]*\}|[^,\s][^,]*", listed) if "{" in listed else listed.split(",")
            return list(map(_reader(element), items if items[-1].strip() else items[:-1]))
        except (ValueError, KeyError):
            message = f"the solver printed `{text.strip()[:60]}` for `{name}`, which is not `{type}`"
            raise self.fault(message, text.strip()) from None


def _reader(type: Type) -> Callable[[str], Any]:
    return int if type.kind == INT else _boolean if type.kind == BOOL else _float if type.kind == FLOAT else _set


def _boolean(text: str) -> bool:
    return BOOLEANS[text.strip()]


def _float(text: str) -> float:
    # Gecode adds `.0` to any float without a point, as in `1e-05.0`.
    return float(text.strip().removesuffix(".0") if "e" in text else text)


def _set(text: str) -> Any:
    text = text.strip()
    if text.startswith("{") and text.endswith("}"):
        return int_set([int(member) for member in text[1:-1].split(",") if member.strip()])
    low, high = text.split("..")
    return int_range(int(low), int(high))


# A string is a comment or a status.
Said = Answer | str | Diagnostic


class Reader:
    def __init__(self) -> None:
        self.line = 0
        self.block: list[str] = []
        self.status = ""
        self.answers = 0

    def read(self, lines: Iterable[str]) -> list[Said]:
        said: list[Said] = []
        for line in lines:
            self.line += 1
            stripped = line.strip()
            if stripped == SEPARATOR:
                said.append(Answer("\n".join(self.block), self.line - len(self.block)))
                self.block = []
                self.answers += 1
            elif stripped.startswith("%"):
                said.append(line.rstrip("\r\n"))
                self.block += [""] if self.block else []
            elif is_status(stripped):
                said += [*self._stray(self.line), stripped]
                self.status = stripped
            elif stripped or self.block:
                self.block.append(stripped.partition("%")[0])
        return said

    def _stray(self, end: int) -> list[Diagnostic]:
        block, self.block = self.block, []
        answer = Answer("\n".join(block), end - len(block))
        return [answer.fault("this is not part of a solution", block[0]).diagnostic("warning")] if block else []

    def finish(self) -> list[Said]:
        """For output that has ended by itself."""
        if self.block and not self.status:
            message = f"the solver's output ends in the middle of a solution: {' '.join(self.block).strip()[:80]}"
            raise Answer("\n".join(self.block), self.line + 1 - len(self.block)).fault(message, self.block[0])
        return list(self._stray(self.line + 1))


def in_batches(lines: Iterable[str]) -> Iterator[Sequence[str]]:
    """Lines that are all there already go in bulk, and others as soon as they end something."""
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
    """The whole lines in what each call of `read` gives, until it gives nothing."""
    pending: list[bytes] = []
    while chunk := read():
        whole, newline, rest = chunk.rpartition(b"\n")
        if newline:
            yield b"".join([*pending, whole]).decode(errors="replace").split("\n")
            pending = []
        pending.append(rest)
    if any(pending):
        yield [b"".join(pending).decode(errors="replace")]


def read_all(batches: Iterable[Sequence[str]]) -> Generator[list[Said], None, None]:
    reader = Reader()
    yield []
    yield from map(reader.read, batches)
    yield reader.finish()


def read_statistic(line: str) -> tuple[str, int | float | str] | None:
    """The name and value on a `%%%mzn-stat:` line."""
    head, equals, text = line.strip().partition("=")
    words = head.split(None, 1)
    if not equals or len(words) < 2 or words[0].removesuffix(":") != STATISTIC:
        return None
    name, text = words[1].strip(), text.strip()
    mantissa, has_exponent, exponent = text.removeprefix("-").lower().partition("e")
    whole, point, places = mantissa.partition(".")
    if _is_digits(whole, 30) and (not places or _is_digits(places, len(places))):
        if not point and not has_exponent:
            return name, int(text)
        if not has_exponent or _is_digits(exponent[exponent.startswith(("+", "-")) :], 2):
            return name, float(text)
    return name, text[1:-1] if len(text) > 1 and text[0] == text[-1] == '"' else text


def _is_digits(text: str, most: int) -> bool:
    return text.isascii() and text.isdigit() and len(text) <= most
