"""Find a solver by its name, and read configuration files (.msc) where MiniZinc looks for them."""

from __future__ import annotations

import os

from mznflat.base import ON_WINDOWS
from mznflat.base.diagnostics import Fault
from mznflat.targets.bundled import CHUFFED_ID, GECODE_ID, any_chuffed, any_gecode, bundled, bundled_target
from mznflat.targets.capabilities import Capabilities
from mznflat.targets.flags import KINDS
from mznflat.targets.settings import Settings, Word
from mznflat.targets.target import Target, find_executable

SYSTEM_FOLDERS = ("/usr/local/share/minizinc", "/usr/share/minizinc")
NEEDS = {
    "needsMznExecutable": "MiniZinc's executable",
    "needsStdlibDir": "MiniZinc's standard library",
    "needsPathsFile": "a .paths file",
}
# In the library of Chuffed 0.13, these lead to crashes or wrong answers, for all arguments or for some.
CHUFFED_FAULTS = [
    f"fzn_{name}"
    for name in "all_different_int all_different_int_imp bounded_dpath connected cost_regular cumulative dag "
    "disjunctive_strict dpath dtree global_cardinality_low_up inverse maximum_arg_bool nvalue regular "
    "seq_precede_chain_int steiner table_int tree value_precede_int distribute count_eq count_eq_par count_geq "
    "count_geq_par count_gt count_gt_par count_leq count_leq_par count_lt count_lt_par".split()
]


def read_configuration(path: str) -> Target:
    settings = Settings(path, may_be_dzn=True)
    id, folder = settings.text("id"), os.path.dirname(os.path.abspath(path))
    executable = settings.texts("executable")
    for suffix in ("", ".exe", ".bat", ".cmd") if ON_WINDOWS else ("",):
        if executable and os.path.isfile(os.path.join(folder, executable[0] + suffix)):
            executable[0] = os.path.normpath(os.path.join(folder, executable[0] + suffix))
    # A client that changes a bundled solver's fields writes it to a file.
    solver = next((each for each in bundled() if each.id == id), Target(id=id))
    if [os.path.splitext(os.path.basename(word))[0] for word in executable] != solver.executable:
        solver = solver.but(module="", package="")
    solver = solver.but(
        path=path,
        name=settings.text("name") or id or path,
        version=settings.text("version"),
        description=settings.text("description"),
        tags=settings.texts("tags"),
        executable=executable,
        flags=settings.texts("stdFlags"),
        required_flags=settings.texts("requiredFlags"),
        flag_rows=settings.rows("extraFlags", 2, "[flag, description, type, default]"),
        input_type=settings.text("inputType").upper() or ("MZN" if settings.text("supportsFzn") == "false" else "FZN"),
        needs=[what for key, what in NEEDS.items() if settings.text(key) == "true"],
    )
    for flag in solver.extra_flags:
        if flag.kind not in KINDS:
            raise settings.fault("extraFlags", f"gives {flag.name} the type `{flag.type}`, not {', '.join(KINDS)}")
    if solver.bundled and not settings.text("mznlib"):
        return solver
    library = _library_folder(settings.text("mznlib") or "-Gstd", folder)
    known = {CHUFFED_ID: any_chuffed, GECODE_ID: any_gecode}.get(id)
    capabilities = Capabilities(solver=solver.name) if known is None else known(solver.name)
    solver = solver.but(bundled="", bundled_library="", library=library, capabilities=capabilities)
    if library and id == CHUFFED_ID and solver.version.split(".")[:2] == ["0", "13"]:
        return solver.but(bundled_library="chuffed", library_faults=CHUFFED_FAULTS)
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

    def defaults(self, solver: Target) -> list[tuple[Word, str]]:
        """The `solverDefaults` of a solver: flags, each with its value or an empty one."""
        return [(flag, value) for id, flag, value in self._solver_defaults if id and id in (solver.id, solver.alias)]


def configurations(preferences: Preferences) -> tuple[list[Target], list[Fault]]:
    """Read every configuration file. Returns the solvers, and an error for each file that could not be read."""
    found, faults = [], []
    for folder in preferences.folders:
        for name in sorted(os.listdir(folder)) if os.access(folder, os.R_OK) else []:
            try:
                found += [read_configuration(os.path.join(folder, name))] if name.endswith(".msc") else []
            except Fault as fault:
                faults.append(fault)
    return found, faults


def default_solver(preferences: Preferences) -> str:
    """The id of `--solver default`: from the preferences, or else the first bundled solver that is installed."""
    preferred, own = preferences.tag_defaults.get("", ""), bundled()
    installed = (solver.id for solver in own if preferred in ("", solver.alias) and solver.is_installed())
    return next(installed, preferred or own[0].id)


def find_configuration(name: str) -> Target:
    """Find the solver that `name` means: a .msc file, `default`, ids and tags, or else the folder of a library."""
    if name.lower().endswith(".msc"):
        return read_configuration(name)
    named = bundled_target(name)
    if named is not None and named.id:
        return named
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
        return Target(name=name, library=name)
    for fault in faults:
        if fault.span is not None and name.partition("@")[0].lower() in fault.span.source.text.lower():
            raise fault
    notes = ["`--solvers` lists those that were found"]
    raise Fault(f"there is no solver `{name}`", notes=notes).of_kind("configuration error")
