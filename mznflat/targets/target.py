"""The record of a solver: what it takes, its library, and how it is run."""

from __future__ import annotations

import os
import sys
from mznflat.base.lean import TYPE_CHECKING, Any, Final, Sequence, mypyc_attr

from mznflat.base import ON_WINDOWS
from mznflat.base.diagnostics import Fault
from mznflat.targets.capabilities import CHUFFED_RANGE, Capabilities
from mznflat.values.numbers import LARGEST_NARROW, LARGEST_NUMBERED

if TYPE_CHECKING:
    from mznflat.syntax.overlays import Overlay
    from mznflat.targets.flags import ExtraFlag

IMPLICATIONS = [f"int_{name}_imp" for name in ("eq", "ne", "le", "lin_eq", "lin_ne", "lin_le")]
# The faults of Chuffed's 32-bit arithmetic, which a file for any 32-bit solver has to avoid too.
CHUFFED_ARITHMETIC = {
    "largest_integer": LARGEST_NARROW,
    "unbounded_range": CHUFFED_RANGE,
    "largest_signed_product": CHUFFED_RANGE,
    "largest_small_domain": LARGEST_NUMBERED,
    "has_range_ends": True,
    "pads_wide_sums": True,
}


@mypyc_attr(native_class=False)  # So that it can be pickled, and tests can say what is installed.
class Target:
    """A bundled solver, or one that a configuration file describes. Its fields are given by name, and never change."""

    def __init__(self, **fields: Any) -> None:
        self._given: Final = dict(fields)
        take = fields.pop
        # What `--solver` calls a bundled one.
        self.bundled: Final[str] = take("bundled", "")
        self.id: Final[str] = take("id", "")
        # The id that a bundled solver's own makers use.
        self.alias: Final[str] = take("alias", "")
        self.name: Final[str] = take("name", "")
        self.version: Final[str] = take("version", "")
        self.description: Final[str] = take("description", "")
        self.tags: Final[list[str]] = take("tags", [])
        # Its configuration file.
        self.path: Final[str] = take("path", "")
        self.capabilities: Final[Capabilities] = take("capabilities", None) or Capabilities(solver=self.name)
        # What holds without `--int-bits`, if the solver's own width is unknown. With 0, wide numbers are written.
        self.default_int_bits: Final[int] = take("default_int_bits", 0)
        # Its library is a folder of stdlib/targets; and in front of that the solver's own folder, but for its faults.
        self.bundled_library: Final[str] = take("bundled_library", "")
        self.library: Final[str] = take("library", "")
        self.library_faults: Final[Sequence[str]] = take("library_faults", ())
        self.input_type: Final[str] = take("input_type", "FZN")
        self.executable: Final[list[str]] = take("executable", [])
        # For a solver that runs in this process (see solving/jobs.py): the module that runs it, and its package.
        self.module: Final[str] = take("module", "")
        self.package: Final[str] = take("package", "")
        self.advice: Final[str] = take("advice", "install it, or put it on the PATH")
        # The parts of MiniZinc that it cannot run without.
        self.needs: Final[list[str]] = take("needs", [])
        self.flags: Final[list[str]] = take("flags", [])
        # Its own flags, each with its description, type and default, as a configuration file has them.
        self.flag_rows: Final[Sequence[Sequence[str]]] = take("flag_rows", ())
        self.required_flags: Final[list[str]] = take("required_flags", [])
        # Whether it prints its best solution when it is interrupted.
        self.keeps_best: Final[bool] = take("keeps_best", False)
        # What it writes to standard error whatever it is told.
        self.noise: Final[str] = take("noise", "")
        if fields:
            raise TypeError(f"a target has no {', '.join(fields)}")

    def but(self, **changes: Any) -> Target:
        """A copy with some fields changed."""
        return Target(**{**self._given, **changes})

    @property
    def reads_json(self) -> bool:
        return self.input_type == "JSON"

    @property
    def reads_flatzinc(self) -> bool:
        return self.input_type in ("FZN", "JSON")

    @property
    def extra_flags(self) -> list[ExtraFlag]:
        from mznflat.targets.flags import ExtraFlag

        return [ExtraFlag(*row[:4]) for row in self.flag_rows]

    def extra_flag(self, name: str) -> ExtraFlag | None:
        return next((flag for flag in self.extra_flags if flag.name == name), None)

    def is_installed(self) -> bool:
        if self.module:
            return _is_importable(self.package)
        return bool(self.executable and find_executable(self.executable[0]))

    def answers_to(self, wanted: str) -> bool:
        """Whether it has all the ids and tags between the commas of `wanted`, each with an optional `@version`."""
        names = [name.lower() for name in (self.id, self.id.rpartition(".")[2], self.alias, *self.tags) if name]
        parts = [part.strip().partition("@") for part in wanted.lower().split(",")]
        return all(name in names and version in ("", self.version.lower()) for name, _, version in parts)

    def load(self, search_dirs: Sequence[str] = (), int_bits: int = 0) -> tuple[Overlay, Capabilities]:
        """Read its library, and add to its traits what that declares and what `--int-bits` says.

        An `fzn_` or `redefinitions` file in one of `search_dirs` comes before the library.
        """
        from mznflat.syntax.library import standard_library
        from mznflat.syntax.overlays import BundledOverlay, FolderOverlay, Overlay, entry_files, with_folders

        if not self.reads_flatzinc:
            raise Fault(f"{self.name} does not read FlatZinc, according to {self.path}")
        if self.library and not os.path.isdir(self.library):
            raise Fault(f"{self.path} names the library {self.library}, which is not a folder")
        library, capabilities = standard_library(), _with_width(self.capabilities, int_bits or self.default_int_bits)
        overlay = BundledOverlay(library, self.bundled_library) if self.bundled_library else Overlay()
        if self.library:
            overlay = FolderOverlay(library, [self.library], overlay, self.library_faults)
        if not self.bundled:
            # Such a solver was only ever tried on what MiniZinc writes for its library.
            capabilities = capabilities.but(
                less_than=overlay.declares("int_lt") and overlay.declares("int_lt_reif"),
                disjunctions=overlay.declares("array_bool_or"),
                reified_clauses=overlay.declares("bool_clause_reif"),
            )
        if any(map(entry_files, search_dirs)):
            overlay = with_folders(library, search_dirs, overlay)
        return overlay, _with_library(capabilities, overlay)


def _with_width(capabilities: Capabilities, bits: int) -> Capabilities:
    """Assume that the solver's integers have this many bits, unless their limit is known."""
    if capabilities.largest_integer or capabilities.largest_wide or capabilities.linear:
        return capabilities
    if bits == 32:
        return capabilities.but(portable=True, halving_overflows=True, **CHUFFED_ARITHMETIC)
    return capabilities.but(assumes_64_bits=True) if bits == 64 else capabilities.but(unbounded_range=CHUFFED_RANGE)


def _with_library(capabilities: Capabilities, overlay: Overlay) -> Capabilities:
    half_reifies = all(map(overlay.is_native, IMPLICATIONS))
    prefixes = (
        prefix
        for prefix in ("chuffed_", "")
        if overlay.declares(f"{prefix}array_int_maximum") and overlay.declares(f"{prefix}array_int_minimum")
    )
    return capabilities.but(
        half_reification=half_reifies,
        less_than=capabilities.less_than and (not half_reifies or overlay.is_native("int_lt_imp")),
        sets=capabilities.sets and "nosets.mzn" not in overlay.includes,
        array_extremum=next(prefixes, capabilities.array_extremum),
    )


def find_executable(name: str) -> str | None:
    if ON_WINDOWS:
        import shutil

        return shutil.which(name)
    # Importing shutil takes longer than a small model takes to solve.
    paths = [name] if os.sep in name else [os.path.join(folder, name) for folder in os.get_exec_path()]
    return next((path for path in paths if os.access(path, os.X_OK) and not os.path.isdir(path)), None)


def _is_importable(package: str) -> bool:
    """Do what `importlib.util.find_spec` does, which is slow to import."""
    if package in sys.modules:
        return sys.modules[package] is not None
    return any(hasattr(finder, "find_spec") and finder.find_spec(package, None) for finder in sys.meta_path)
