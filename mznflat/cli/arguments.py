"""Read a command's arguments, with its parameter files, the solver's own flags, and the flags that are refused."""

from __future__ import annotations

import os
from mznflat.base.lean import TYPE_CHECKING, Any, json

from mznflat.base.diagnostics import Fault
from mznflat.cli.options import BY_SPELLING, REFUSED, Option, read_plain, takes_value
from mznflat.cli.request import UsageError
from mznflat.targets.flags import Argument, ExtraFlag, split_arguments

if TYPE_CHECKING:
    from mznflat.targets.settings import Settings

FOR_CLICK = ("-h", "--help", "--version", "--")
READ_PATHS = ("models", "data", "search_dirs", "checkers", "param_files", "ozn_file", "globals_dir", "solver")


def read_arguments(words: list[str], is_driver: bool) -> tuple[dict[str, Any], dict[str, list[str]]]:
    """Return the options of the table by name, and the solver's own flags, each with the words that it gets."""
    own, solver_flags = _without_solver_flags(_with_parameter_files(words), is_driver)
    options = read_plain(own) if own else None
    if options is None:
        from mznflat.cli.click_command import read_with_click

        options = read_with_click(own, is_driver)
    return options, solver_flags


def _mistake(word: str, message: str) -> Exception:
    """Make the error for a word, which has a place if a file gave it."""
    span = getattr(word, "span", None)
    return UsageError(message) if span is None else Fault(message, span).of_kind("argument parsing error")


def _with_parameter_files(words: list[str], open_files: tuple[str, ...] = ()) -> list[str]:
    expanded: list[str] = []
    for argument in split_arguments(words, takes_value):
        is_mpc = not argument.flag and argument.words[0].lower().endswith(".mpc")
        path = argument.value if argument.flag == "--param-file" else argument.words[0] if is_mpc else None
        expanded += argument.words if path is None else _parameter_file(path, open_files)
    return expanded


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
    return _with_parameter_files(words, (*open_files, os.path.realpath(path)))


def _words(settings: Settings, key: str, flag: str, value: object) -> list[str]:
    """Spell one value of a parameter file as arguments."""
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
    """Check an option's value. A path is looked for beside the parameter file first."""
    if problem := option.problem(text) or ("holds a zero byte" if "\0" in text else ""):
        raise settings.fault(key, problem)
    beside = os.path.join(os.path.dirname(settings.source.name), text)
    is_path = option.name in READ_PATHS and (option.name != "solver" or text.lower().endswith(".msc"))
    return beside if is_path and text and os.path.exists(beside) else text


def _is_foreign(argument: Argument) -> bool:
    """Whether it is a flag that may be the solver's. `-Dn=8` and `-O2` are not, but `-restart` is."""
    flag = argument.flag
    return not (not flag or flag in BY_SPELLING or flag in FOR_CLICK or (flag[:2] in BY_SPELLING and flag[1].isupper()))


def _solver_flags(arguments: list[Argument], is_driver: bool) -> dict[str, ExtraFlag]:
    from mznflat.targets.bundled import STANDARD_NAMES
    from mznflat.targets.configurations import find_configuration

    named = [each.value for each in arguments if each.flag == "--solver" and each.value is not None]
    name = named[-1] if named else "default" if is_driver else "std"
    declared = [] if name in STANDARD_NAMES else find_configuration(name).extra_flags
    return {flag.name: flag for flag in declared if _is_foreign(Argument(flag.name, None))}


def _without_solver_flags(words: list[str], is_driver: bool) -> tuple[list[str], dict[str, list[str]]]:
    """Separate the words for the table of flags from the solver's `extraFlags`."""
    arguments = split_arguments(words, takes_value)
    if not any(map(_is_foreign, arguments)):
        return words, {}
    declared = _solver_flags(arguments, is_driver)
    own: list[str] = []
    extra: dict[str, list[str]] = {}
    for argument in split_arguments(
        words, lambda flag, following: declared[flag].takes(following) if flag in declared else takes_value(flag)
    ):
        flag, word = argument.flag, argument.words[0]
        if flag in declared:
            try:
                extra[flag] = declared[flag].arguments(argument.value)
            except ValueError as wanted:
                raise _mistake(word, f"{flag} takes {wanted}") from None
        elif flag in REFUSED:
            if argument.value != "false":
                raise _mistake(word, f"{flag} is not supported: {REFUSED[flag]}")
        elif _is_foreign(argument) and hasattr(word, "span"):
            raise _mistake(word, f"there is no flag {flag}")
        else:
            own += argument.words
    return own, extra


def default_arguments(solver_name: str) -> list[str]:
    """List the `solverDefaults` that are mznflat's flags. Those that are the solver's own are added when it runs."""
    from mznflat.targets.configurations import Preferences, find_configuration

    solver = find_configuration(solver_name)
    words: list[str] = []
    for flag, value in Preferences().defaults(solver):
        if solver.extra_flag(flag) is None:
            given = [flag, value] if value or takes_value(flag) else [flag]
            if not flag.startswith("-") or read_plain(given) is None:
                raise _mistake(flag, f"neither mznflat nor {solver.name} takes `{' '.join(given)}`")
            words += given
    return words
