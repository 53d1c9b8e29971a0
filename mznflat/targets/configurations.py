"""The solvers that can be run: the bundled ones, and configuration files (.msc) where MiniZinc looks for them."""

from __future__ import annotations

import os
import sys

from mznflat.base import ON_WINDOWS
from mznflat.base.diagnostics import Fault
from mznflat.targets import flags
from mznflat.targets.flags import ExtraFlag
from mznflat.targets.settings import Settings, Word

SYSTEM_FOLDERS = ("/usr/local/share/minizinc", "/usr/share/minizinc")
STANDARD_NAMES = ("std", "org.minizinc.mzn-fzn")
STANDARD_FLAGS = ["-a", "-f", "-n", "-p", "-r", "-s", "-t"]
NEEDS = {
    "needsMznExecutable": "MiniZinc's executable",
    "needsStdlibDir": "MiniZinc's standard library",
    "needsPathsFile": "a .paths file",
}


def find_executable(name: str) -> str | None:
    if ON_WINDOWS:
        import shutil

        return shutil.which(name)
    # Importing shutil takes longer than a small model takes to solve.
    paths = [name] if os.sep in name else [os.path.join(folder, name) for folder in os.get_exec_path()]
    return next((path for path in paths if os.access(path, os.X_OK) and not os.path.isdir(path)), None)


def _is_importable(package: str) -> bool:
    """As `importlib.util.find_spec` has it, which is slow to import."""
    if package in sys.modules:
        return sys.modules[package] is not None
    return any(hasattr(finder, "find_spec") and finder.find_spec(package, None) for finder in sys.meta_path)


class Configuration:
    def __init__(self, id: str, name: str, version: str = "") -> None:
        self.id = id
        self.name = name
        self.version = version
        self.description = ""
        self.path = ""
        self.tags: list[str] = []
        self.executable: list[str] = []
        self.flags: list[str] = []
        self.extra_flags: list[ExtraFlag] = []
        self.required_flags: list[str] = []
        self.input_type = "FZN"
        self.library = ""
        self.needs: list[str] = []
        # For a bundled solver: its target, the id that its own makers use, and how to install it.
        self.bundled = ""
        self.alias = ""
        self.advice = "install it, or put it on the PATH"
        # Whether it prints its best solution when it is interrupted.
        self.keeps_best = False
        # For a solver that runs in this process (see jobs.py): the module that runs it, and the package that it needs.
        self.module = ""
        self.package = ""
        # What it writes to standard error whatever it is told.
        self.noise = ""

    @property
    def reads_json(self) -> bool:
        return self.input_type == "JSON"

    @property
    def reads_flatzinc(self) -> bool:
        return self.input_type in ("FZN", "JSON")

    def is_installed(self) -> bool:
        if self.module:
            return _is_importable(self.package)
        return bool(self.executable and find_executable(self.executable[0]))

    def extra_flag(self, name: str) -> ExtraFlag | None:
        return next((flag for flag in self.extra_flags if flag.name == name), None)

    def answers_to(self, wanted: str) -> bool:
        """`wanted` is ids and tags with commas between them, each with an optional `@version`."""
        names = [name.lower() for name in (self.id, self.id.rpartition(".")[2], self.alias, *self.tags) if name]
        parts = [part.strip().partition("@") for part in wanted.lower().split(",")]
        return all(name in names and version in ("", self.version.lower()) for name, _, version in parts)


def bundled() -> list[Configuration]:
    """In the order in which the default target prefers them."""
    gecode = Configuration("org.mznflat.gecode", "Gecode", "6.2.0")
    gecode.description = "Gecode 6.2, with its native globals"
    gecode.bundled, gecode.alias, gecode.executable = "gecode", "org.gecode.gecode", ["fzn-gecode"]
    gecode.tags, gecode.flags, gecode.extra_flags = (
        ["cp", "int", "float", "set", "restart"],
        STANDARD_FLAGS,
        flags.GECODE,
    )
    gecode.advice = "Gecode is the package `flatzinc` on Debian and Ubuntu, and `gecode` in Homebrew"
    gecode.keeps_best = not ON_WINDOWS
    chuffed = Configuration("org.mznflat.chuffed", "Chuffed", "0.13.0")
    chuffed.description = "Chuffed 0.13, with its native globals, and sets as Booleans"
    chuffed.bundled, chuffed.alias, chuffed.executable = "chuffed", "org.chuffed.chuffed", ["fzn-chuffed"]
    chuffed.tags, chuffed.extra_flags = ["cp", "lcg", "int"], flags.CHUFFED
    chuffed.flags = ["-a", "-f", "-n", "-r", "-s", "-t", "-v"]
    chuffed.advice = "Chuffed comes with the MiniZinc bundle, or is built from the source of the chuffed project"
    chuffed.noise = (
        "WARNING: the --time-out flag has recently been changed."
        "The time-out is now provided in milliseconds instead of seconds\n"
    )
    return [gecode, chuffed, *_pip_solvers()]


def pip_solver(target: str, name: str, version: str, package: str, module: str) -> Configuration:
    """`target` is also the name of its extra, and the end of its command `fzn-...`."""
    solver = Configuration(f"org.mznflat.{target}", name, version)
    solver.bundled, solver.package, solver.module, solver.executable = target, package, module, [f"fzn-{target}"]
    solver.flags, solver.keeps_best = [*STANDARD_FLAGS, "-i", "-v"], True
    solver.advice = f'{name} comes with `pip install {package}`, or with the extra: `pip install ".[{target}]"`'
    return solver


def _highs() -> Configuration:
    solver = pip_solver("highs", "HiGHS", "1.16", "highspy", "mznflat.solving.highs.search")
    solver.description, solver.alias = "HiGHS, a MIP solver, on the linear form", "org.minizinc.mip.highs"
    solver.tags = ["mip", "int", "float"]
    solver.extra_flags = [ExtraFlag("--highs-options", "Its own options, as `name=value,name=value`", "string", "")]
    return solver


def _pip_solvers() -> list[Configuration]:
    cpsat = pip_solver("cpsat", "CP-SAT", "9.15", "ortools", "mznflat.solving.cpsat.engine")
    cpsat.description = "OR-Tools' CP-SAT, with its native globals, 64-bit integers, and sets as Booleans"
    cpsat.tags, cpsat.extra_flags = ["cp", "lcg", "int", "set", "cp-sat"], flags.CPSAT
    return [cpsat, _highs()]


def stand_ins() -> list[Configuration]:
    """The installed pip solvers, if there is no Gecode or Chuffed: `--solve` then compiles for one of them."""
    own = bundled()
    has_command = any(solver.is_installed() for solver in own if not solver.module)
    return [] if has_command else [solver for solver in own if solver.is_installed()]


def read_configuration(path: str) -> Configuration:
    settings = Settings(path, may_be_dzn=True)
    id, folder = settings.text("id"), os.path.dirname(os.path.abspath(path))
    # A client that changes a bundled solver's fields writes it to a file.
    solver = next((each for each in bundled() if each.id == id), None) or Configuration(id, "")
    solver.path, solver.name, solver.version = path, settings.text("name") or id or path, settings.text("version")
    solver.description, solver.tags = settings.text("description"), settings.texts("tags")
    solver.flags, solver.required_flags = settings.texts("stdFlags"), settings.texts("requiredFlags")
    rows = settings.rows("extraFlags", 2, "[flag, description, type, default]")
    solver.extra_flags = [ExtraFlag(*row[:4]) for row in rows]
    for flag in solver.extra_flags:
        if flag.kind not in flags.KINDS:
            raise settings.fault(
                "extraFlags", f"gives {flag.name} the type `{flag.type}`, not {', '.join(flags.KINDS)}"
            )
    unstated = "MZN" if settings.text("supportsFzn") == "false" else "FZN"
    solver.input_type = settings.text("inputType").upper() or unstated
    solver.needs = [what for key, what in NEEDS.items() if settings.text(key) == "true"]
    solver.executable = executable = settings.texts("executable")
    for suffix in ("", ".exe", ".bat", ".cmd") if ON_WINDOWS else ("",):
        if executable and os.path.isfile(os.path.join(folder, executable[0] + suffix)):
            executable[0] = os.path.normpath(os.path.join(folder, executable[0] + suffix))
    if [os.path.splitext(os.path.basename(word))[0] for word in executable] != [f"fzn-{solver.bundled}"]:
        solver.module = solver.package = ""
    if settings.text("mznlib"):
        solver.bundled, solver.library = "", _library_folder(settings.text("mznlib"), folder)
    return solver


def _library_folder(written: str, folder: str) -> str:
    if not written.startswith("-G"):
        return os.path.normpath(os.path.join(folder, written))
    name = written[2:].strip()
    if name == "std":
        return ""
    candidates = [os.path.join(share, name) for share in (os.path.dirname(folder), *_share_folders())]
    return next((candidate for candidate in candidates if os.path.isdir(candidate)), candidates[0])


def _share_folders() -> list[str]:
    minizinc = find_executable("minizinc")
    folder = os.path.dirname(os.path.realpath(minizinc)) if minizinc else ""
    # MiniZinc's bundles for Windows and macOS have no `bin` folder.
    prefixes = [folder if os.path.isdir(os.path.join(folder, "share")) else os.path.dirname(folder)] if folder else []
    beside = [os.path.join(prefix, "share", "minizinc") for prefix in prefixes]
    return list(dict.fromkeys(filter(None, [os.environ.get("MZN_STDLIB_DIR"), *beside, *SYSTEM_FOLDERS])))


class Preferences:
    """The Preferences.json files. The user's comes first, and wins."""

    def __init__(self) -> None:
        roaming = os.environ.get("APPDATA") if ON_WINDOWS else None
        self.home = os.path.join(roaming, "MiniZinc") if roaming else os.path.join(os.path.expanduser("~"), ".minizinc")
        self.files: list[str] = []
        self.folders = [folder for folder in os.environ.get("MZN_SOLVER_PATH", "").split(os.pathsep) if folder]
        self.tag_defaults: dict[str, str] = {}
        self._solver_defaults: list[tuple[str, Word, str]] = []
        for base in (self.home, *_share_folders()):
            path = os.path.join(base, "Preferences.json")
            if os.path.isfile(path):
                self._read(Settings(path))
            self.folders.append(os.path.join(base, "solvers"))
        self.folders = list(dict.fromkeys(os.path.realpath(each) for each in self.folders if os.path.isdir(each)))

    def _read(self, settings: Settings) -> None:
        self.files.append(settings.source.name)
        self.folders += settings.texts("mzn_solver_path")
        for tag, id, *_ in settings.rows("tagDefaults", 2, "[tag, solver id]"):
            self.tag_defaults.setdefault(tag.lower(), id)
        rows = settings.rows("solverDefaults", 2, "[solver id, flag, value]")
        self._solver_defaults[:0] = [(row[0], settings.word(row[1], row[1]), "".join(row[2:3])) for row in rows]

    def defaults(self, solver: Configuration) -> list[tuple[Word, str]]:
        """Flags, each with its value or an empty one."""
        return [(flag, value) for id, flag, value in self._solver_defaults if id and id in (solver.id, solver.alias)]


def configurations(preferences: Preferences) -> tuple[list[Configuration], list[Fault]]:
    """The files that were found, and why the others could not be read."""
    found, faults = [], []
    for folder in preferences.folders:
        for name in sorted(os.listdir(folder)) if os.access(folder, os.R_OK) else []:
            try:
                found += [read_configuration(os.path.join(folder, name))] if name.endswith(".msc") else []
            except Fault as fault:
                faults.append(fault)
    return found, faults


def default_solver(preferences: Preferences) -> str:
    """The id that the preferences give, or the first bundled solver that is installed. That stands in for its alias."""
    preferred, own = preferences.tag_defaults.get("", ""), bundled()
    installed = (solver.id for solver in own if preferred in ("", solver.alias) and solver.is_installed())
    return next(installed, preferred or own[0].id)


def find_configuration(name: str) -> Configuration:
    """`name` is a .msc file, `default`, what a solver answers to, or else the folder of a library."""
    if name.lower().endswith(".msc"):
        return read_configuration(name)
    if name.lower() == "linear":
        return _highs()
    own = bundled()
    for solver in own:
        if name.lower().partition("@")[0] in (solver.id, solver.bundled) and solver.answers_to(name):
            return solver
    preferences = Preferences()
    if name == "default" and (chosen_default := default_solver(preferences)) != name:
        return find_configuration(chosen_default)
    found, faults = configurations(preferences)
    matches = [
        solver for solver in (*found, *sorted(own, key=lambda each: not each.is_installed())) if solver.answers_to(name)
    ]
    if matches:
        chosen = [preferences.tag_defaults.get(tag.strip(), "") for tag in name.lower().split(",")]
        return next((solver for solver in matches if solver.id and solver.id in chosen), matches[0])
    if os.path.isdir(name):
        library = Configuration("", name)
        library.library = name
        return library
    for fault in faults:
        if fault.span is not None and name.partition("@")[0].lower() in fault.span.source.text.lower():
            raise fault
    notes = ["`--solvers` lists those that were found"]
    raise Fault(f"there is no solver `{name}`", notes=notes).of_kind("configuration error")
