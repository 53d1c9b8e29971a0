"""One run of a command: what its flags mean together."""

from __future__ import annotations

import os
from mznflat.base.lean import TYPE_CHECKING, Any

from mznflat.base import ON_WINDOWS
from mznflat.base.limits import Limits
from mznflat.cli.options import GROUPS, OPTIONS
from mznflat.targets.bundled import TARGETS

if TYPE_CHECKING:
    from mznflat.output.ozn import OutputSettings

KINDS = (".mzc.mzn", ".mzc", ".mzn", ".dzn", ".json", ".fzn")
LISTINGS = ("list_solvers", "solvers_json", "solver_json", "config_dirs")
CHECKS = ("model_check_only", "instance_check_only", "interface_only", "types_only")


class UsageError(Exception):
    pass


class Request:
    """The flags, by their names in `options.py`, and what follows from them. The driver acts as `minizinc` does."""

    def __init__(self, options: dict[str, Any], solver_flags: dict[str, list[str]], is_driver: bool) -> None:
        self.options = options
        self.solver_flags = solver_flags
        self.is_driver = is_driver
        self.from_stdin: bool = options["from_stdin"] or "-" in options["files"]
        self.models = [*options["models"], *self._files(".mzn")]
        self.checkers = [*options["checkers"], *self._files(".mzc.mzn", ".mzc")]
        self.data = [*options["data"], *self._files(".dzn", ".json")]
        self.flatzinc = self._files(".fzn")
        if options["is_flatzinc"]:
            self.flatzinc += [*self.models, *(["-"] if self.from_stdin else [])]
            self.models, self.from_stdin = [], False
        if not self.models and not self.from_stdin and not self.flatzinc and not options["checkers"]:
            self.models, self.checkers = self.checkers, []
        self.lists = any(options[name] for name in LISTINGS)
        self.only_checks = any(options[name] for name in CHECKS)
        self.only_prints = options["ozn_file"] is not None and not self.flatzinc
        self.is_for_mip = options["emit"] in ("lp", "mps")
        other_kind = self.is_for_mip or options["emit"] == "mzn"
        self.solves: bool = options["solve"] or (is_driver and not options["compile"] and not other_kind)
        self.solves = self.solves and not self.only_prints
        self.solver: str = options["solver"] or ("linear" if self.is_for_mip else "default" if is_driver else "std")
        self.verbose: bool = options["verbose"] or options["verbose_compilation"]
        self.limits = Limits(options["max_nesting"], options["max_recursion"], options["max_array_size"])
        self.warnings = self._idle_flags()
        self._validate()

    def _files(self, *kinds: str) -> list[str]:
        return [path for path in self.options["files"] if _kind(path) in kinds]

    def _validate(self) -> None:
        options = self.options
        for path in options["files"]:
            if path != "-" and not _kind(path):
                raise UsageError(f"{path} is not a .mzn, .dzn, .json, .fzn, .mzc or .mpc file; name it with -m or -d")
        if self.lists or self.only_prints or options["explain"] is not None or options["pack_checker"]:
            return
        if self.flatzinc:
            others = [*self.flatzinc[1:], *self.models, *self.data, *options["inline_data"], *options["inline_json"]]
            if others or self.checkers or self.from_stdin:
                raise UsageError("FlatZinc is solved as it is, so no other model, data or checker can go with it")
            if not self.solves or self.only_checks:
                raise UsageError(f"{self.flatzinc[0]} is FlatZinc already; --solve runs a solver on it")
        elif not self.models and not self.from_stdin:
            raise UsageError("no model given; name a .mzn file, or `-` for standard input")
        if len(self.checkers) > 1:
            raise UsageError("a model can have one solution checker")
        if options["output_mode"] == "checker" and not self.checkers:
            raise UsageError("--output-mode checker prints what a checker reads, so it needs one")
        if options["emit"] == "mzn" and options["solve"]:
            raise UsageError("--emit mzn writes a model, so it cannot go with --solve")
        if self.is_for_mip and options["solve"]:
            raise UsageError(f"--emit {options['emit']} writes a file for another solver, so it cannot go with --solve")
        self.strict_gap()
        if options["depfile"] and self.fzn_path() == "-":
            raise UsageError("--depfile needs an output file to name as its target")

    def strict_gap(self) -> float | None:
        given = self.options["strict_gap"]
        try:
            if given is None or 0 < float(given) < float("inf"):
                return None if given is None else float(given)
        except ValueError:
            pass
        raise UsageError(f"--strict-gap takes a positive number, not `{given}`")

    def _idle_flags(self) -> list[str]:
        """Warn of the flags that mean something only where a solver runs."""
        if self.solves or self.is_driver:
            return []
        idle = [*GROUPS["Solving"], *([] if self.only_prints else GROUPS["Printing"])]
        given = [option.spellings[0] for option in idle if self.options[option.name] != option.default]
        given += self.solver_flags
        verb = "has" if len(given) == 1 else "have"
        return [f"{', '.join(given)} {verb} no effect without --solve"] if given else []

    def add_defaults(self, defaults: dict[str, Any]) -> None:
        for option in OPTIONS:
            given, default = self.options[option.name], defaults[option.name]
            if option.name != "solver":
                self.options[option.name] = (
                    default + given if option.many else default if given == option.default else given
                )

    def target_name(self) -> str:
        library: str | None = self.options["globals_dir"]
        if library is None:
            return self.solver
        # Written as a path, a folder cannot be taken for a solver's tag.
        return os.path.join(".", library) if os.path.isdir(library) and library not in TARGETS else library

    def solver_name(self) -> str:
        """Name the solver to run. In `mznflat`, a `-G` that names a solver also chooses it."""
        target = self.target_name()
        is_library = target == "std" or (os.path.dirname(target) != "" and os.path.isdir(target))
        return self.solver if self.is_driver or is_library else target

    def leaves_solver_open(self) -> bool:
        """Whether the model is to be solved by any solver that is installed, and may be compiled for that."""
        is_named = self.options["solver"] or self.options["globals_dir"] or self.options["executable"]
        if is_named or not self.solves:
            return False
        if not self.is_driver:
            return not self.fzn_path()
        from mznflat.targets.configurations import Preferences

        return not Preferences().tag_defaults.get("")

    def solutions_path(self) -> str | None:
        path: str | None = self.options["output_file"]
        return path or (self.options["output"] if self.is_driver or self.only_prints else None)

    def fzn_path(self) -> str | None:
        options = self.options
        named: str | None = "-" if options["to_stdout"] else options["fzn"]
        if not self.solves:
            named = named or options["output"] or options["output_file"]
        elif not self.is_driver:
            named = named or options["output"]
        extension = f".{options['emit']}" if self.is_for_mip or options["emit"] == "mzn" else ".fzn"
        if named or options["output_base"]:
            return named or f"{options['output_base']}{extension}"
        if self.solves:
            return None
        return "-" if self.from_stdin or options["emit"] == "mzn" else _beside(self.models[0], extension)

    def ozn_path(self) -> str | None:
        options, fzn = self.options, self.fzn_path()
        named: str | None = "-" if options["ozn_to_stdout"] else options["ozn"]
        if options["no_ozn"] or named or self.is_for_mip:
            return None if options["no_ozn"] else named
        if options["output_base"]:
            return f"{options['output_base']}.ozn"
        if self.is_driver and (self.solves or self.models):
            return None if self.solves else _beside(self.models[0], ".ozn")
        return None if fzn is None or fzn == "-" or _is_device(fzn) else _beside(fzn, ".ozn")

    def output_settings(self) -> OutputSettings:
        from mznflat.output.ozn import OutputSettings

        options = self.options
        output = OutputSettings(options["output_mode"], options["output_objective"], options["output_output_item"])
        output.only_sections, output.not_sections = self.sections("only_sections"), self.sections("not_sections")
        return output

    def sections(self, name: str) -> list[str]:
        return [section for given in self.options[name] for section in given.split(",") if section]


def _kind(path: str) -> str:
    return next((kind for kind in KINDS if path.lower().endswith(kind)), "")


def _is_device(path: str) -> bool:
    return path.startswith("/dev/") or (ON_WINDOWS and path.upper() in ("NUL", "CON"))


def _beside(path: str, extension: str) -> str:
    return os.path.splitext(path)[0] + extension
