"""What the table of flags cannot read alone: parameter files, a solver's own flags, and refused flags."""

from __future__ import annotations

import os

from mznflat.base.diagnostics import Fault
from mznflat.cli.options import BY_SPELLING, REFUSED, Option, read_plain
from mznflat.cli.request import UsageError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from mznflat.targets.configurations import Configuration
    from mznflat.targets.settings import Settings

FOR_CLICK = ("-h", "--help", "--version")
READ_PATHS = ("models", "data", "search_dirs", "checkers", "param_files", "ozn_file", "globals_dir", "solver")


def _takes_next(word: str) -> bool:
    return word in BY_SPELLING and not BY_SPELLING[word].is_flag


def _mistake(word: str, message: str) -> Exception:
    span = getattr(word, "span", None)
    return UsageError(message) if span is None else Fault(message, span).of_kind("argument parsing error")


def with_parameter_files(arguments: list[str], open_files: tuple[str, ...] = ()) -> list[str]:
    words, pending = [], arguments[::-1]
    while pending and pending[-1] != "--":
        word = pending.pop()
        if word == "--param-file" and pending:
            words += _parameter_file(pending.pop(), open_files)
        elif word.startswith("--param-file=") or (word.lower().endswith(".mpc") and not word.startswith("-")):
            words += _parameter_file(word.removeprefix("--param-file="), open_files)
        else:
            words += [word, pending.pop()] if _takes_next(word) and pending else [word]
    return words + pending[::-1]


def _parameter_file(path: str, open_files: tuple[str, ...]) -> list[str]:
    from mznflat.targets.settings import Settings

    if os.path.realpath(path) in open_files:
        raise _mistake(path, f"{path} names itself, directly or through other parameter files")
    settings = Settings(path)
    words: list[str] = []
    for key, value in settings.values.items():
        flag = key if key.startswith("-") else f"-{key}" if len(key) == 1 else f"--{key}"
        # Editors keep their own settings under keys that start with `_`.
        for each in [] if key.startswith("_") or value is None else value if isinstance(value, list) else [value]:
            words += [settings.word(key, word) for word in _words(settings, key, flag, each)]
    return with_parameter_files(words, (*open_files, os.path.realpath(path)))


def _words(settings: Settings, key: str, flag: str, value: object) -> list[str]:
    import json

    from mznflat.targets.settings import spelled

    option = BY_SPELLING.get(flag)
    if option is not None and isinstance(value, dict):
        if option.name == "inline_json":
            return [flag, json.dumps(value)]
        if option.name in ("fzn_flags", "fzn_flag") and not any(isinstance(v, list | dict) for v in value.values()):
            given = {name if name[:1] == "-" else f"--{name}": v for name, v in value.items() if v is not False}
            words = [word for name, v in given.items() for word in ([name] if v is True else [name, spelled(v)])]
            return [part for word in words for part in ("--fzn-flag", word)]
    if isinstance(value, list | dict):
        raise settings.fault(key, "must be a string, a number, a Boolean, or a list of those")
    if option is None:
        return [flag] if flag == "-Werror" and value else [] if flag == "-Werror" else [f"{flag}={spelled(value)}"]
    if option.is_flag != isinstance(value, bool):
        raise settings.fault(key, "must be true or false" if option.is_flag else "needs a value, not true or false")
    return ([flag] if value else []) if option.is_flag else [flag, _checked(settings, key, option, spelled(value))]


def _checked(settings: Settings, key: str, option: Option, text: str) -> str:
    if option.choices and text not in option.choices:
        raise settings.fault(key, f"must be one of {', '.join(option.choices)}")
    if option.is_number and not (text.isascii() and text.isdigit()):
        raise settings.fault(key, "must be a whole number, 0 or more")
    if "\0" in text:
        raise settings.fault(key, "holds a zero byte")
    beside = os.path.join(os.path.dirname(settings.source.name), text)
    is_path = option.name in READ_PATHS and (option.name != "solver" or text.lower().endswith(".msc"))
    return beside if is_path and text and os.path.exists(beside) else text


def _named_solver(words: list[str], is_driver: bool) -> Configuration | None:
    from mznflat.targets.configurations import STANDARD_NAMES, find_configuration

    name, pending = "default" if is_driver else "std", words[::-1]
    while pending and pending[-1] != "--":
        word = pending.pop()
        value = pending.pop() if _takes_next(word) and pending else word.removeprefix("--solver=")
        name = value if word.partition("=")[0] == "--solver" and value != word else name
    return None if name in STANDARD_NAMES else find_configuration(name)


def without_solver_flags(words: list[str], is_driver: bool) -> tuple[list[str], dict[str, list[str]]]:
    """The arguments for the table of flags; and those of the solver's `extraFlags`, each as the solver takes it."""
    kept: list[str] = []
    extra: dict[str, list[str]] = {}
    solvers: list[Configuration | None] = []
    pending = words[::-1]
    while pending and pending[-1] != "--":
        word = pending.pop()
        name, equals, joined = word.partition("=")
        is_own = name in BY_SPELLING or name in FOR_CLICK or (word[:2] in BY_SPELLING and word[1].isupper())
        if is_own or word == "-" or not word.startswith("-"):
            kept += [word, pending.pop()] if _takes_next(word) and pending else [word]
            continue
        solvers = solvers or [_named_solver(words, is_driver)]
        flag = solvers[0].extra_flag(name) if solvers[0] else None
        if flag is not None:
            try:
                value = joined if equals else pending.pop() if pending and flag.takes(pending[-1]) else None
                extra[name] = flag.arguments(value)
            except ValueError as wanted:
                raise _mistake(word, f"{name} takes {wanted}") from None
        elif name in REFUSED:
            if joined != "false":
                raise _mistake(word, f"{name} is not supported: {REFUSED[name]}")
        elif hasattr(word, "span"):
            raise _mistake(word, f"there is no flag {name}")
        else:
            kept.append(word)
    return kept + pending[::-1], extra


def default_arguments(solver_name: str) -> list[str]:
    """The `solverDefaults` that are mznflat's flags. Those that are the solver's own are added when it runs."""
    from mznflat.targets.configurations import Preferences, find_configuration

    solver = find_configuration(solver_name)
    words: list[str] = []
    for flag, value in Preferences().defaults(solver):
        if solver.extra_flag(flag) is None:
            given = [flag, value] if value or _takes_next(flag) else [flag]
            if not flag.startswith("-") or read_plain(given) is None:
                raise _mistake(flag, f"neither mznflat nor {solver.name} takes `{' '.join(given)}`")
            words += given
    return words
