"""Split a command line into flags and files, and check the flags that a solver declares beyond the standard ones."""

from __future__ import annotations

from mznflat.base.lean import Callable, Sequence

KINDS = ("bool", "int", "float", "string", "opt")


class Argument:
    """A flag with its value, from the words `-n 3` or `--seed=3`; or a file, whose `flag` is empty."""

    def __init__(self, flag: str, value: str | None, *words: str) -> None:
        self.flag = flag
        self.value = value
        self.words = words


def split_arguments(words: Sequence[str], takes: Callable[[str, str], bool]) -> list[Argument]:
    """Pair each flag with its value. `takes(flag, following)` says whether the following word is that value."""
    arguments, pending = [], list(reversed(words))
    while pending:
        word = pending.pop()
        flag, equals, joined = word.partition("=")
        if word == "-" or not word.startswith("-"):
            arguments.append(Argument("", None, word))
        elif word == "--":
            return [*arguments, Argument(word, None, word, *reversed(pending))]
        elif pending and takes(word, pending[-1]):
            arguments.append(Argument(word, pending[-1], word, pending.pop()))
        else:
            arguments.append(Argument(flag, joined if equals else None, word))
    return arguments


class ExtraFlag:
    """A solver's own flag. `type` is a kind with its range: `int:1:9`, `opt:luby:none`, or `bool:on:off`."""

    def __init__(self, name: str, description: str, type: str = "bool", default: str = "false") -> None:
        self.name = name
        self.description = description
        self.type = type
        self.default = default
        self.kind, *self.range = type.split(":")

    def takes(self, following: str) -> bool:
        """Whether the next argument is this flag's value."""
        return self.kind != "bool" or following in self.range or following in ("true", "false")

    def arguments(self, value: str | None) -> list[str]:
        """Return the words that the solver gets. A `ValueError` says what the value should be."""
        if self.kind == "bool":
            on, off = self.range if len(self.range) == 2 else ("true", "false")
            if value not in (None, on, off, "true", "false"):
                raise ValueError(f"{on} or {off}")
            is_on = value in (None, on, "true")
            return [self.name, on if is_on else off] if self.range else [self.name] if is_on else []
        if value is None or not self._allows(value):
            kind = {"int": "an integer", "float": "a number", "opt": "one of"}.get(self.kind, "a value")
            bounds = f" from {' to '.join(self.range)}" if self.kind != "opt" else f" {', '.join(self.range)}"
            raise ValueError(kind + (bounds if self.range else ""))
        return [self.name, value]

    def _allows(self, value: str) -> bool:
        if self.kind not in ("int", "float"):
            return self.kind == "string" or not self.range or value in self.range
        try:
            number = int(value) if self.kind == "int" else float(value)
            return len(self.range) != 2 or float(self.range[0]) <= number <= float(self.range[1])
        except ValueError:
            return False
