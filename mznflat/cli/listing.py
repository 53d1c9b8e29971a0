"""Say which solvers there are, to people and to clients."""

from __future__ import annotations

import os
from mznflat.base.lean import json

from mznflat.cli.reporting import Reporter, write_out
from mznflat.cli.request import Request
from mznflat.targets.bundled import SOLVERS, TARGETS, bundled
from mznflat.targets.configurations import (
    SYSTEM_FOLDERS,
    Preferences,
    configurations,
    default_solver,
    find_configuration,
)
from mznflat.targets.target import Target, find_executable

# What clients take to mean that a solver is known, but not installed.
NOT_INSTALLED = "<unknown version>"


def list_solvers(request: Request) -> None:
    options, preferences = request.options, Preferences()
    if options["config_dirs"]:
        system = [path for path in preferences.files if not path.startswith(preferences.home)]
        return _write_json(
            {
                "globalConfigFile": system[0] if system else os.path.join(SYSTEM_FOLDERS[-1], "Preferences.json"),
                "userConfigFile": os.path.join(preferences.home, "Preferences.json"),
                "userSolverConfigDir": os.path.join(preferences.home, "solvers"),
            }
        )
    found, faults = configurations(preferences)
    if not options["no_warnings"]:
        # Never as JSON lines: a client reads all of standard output as one value.
        Reporter(request.is_driver).diagnostics([fault.diagnostic("warning") for fault in faults])
    default = default_solver(preferences)
    if options["solver_json"]:
        _write_json(_as_json(find_configuration(options["solver_json"]), preferences, found, default))
    elif options["solvers_json"]:
        solvers = [each for each in (*bundled(), *found) if each.reads_flatzinc]
        # A client takes the first solver that has a tag.
        solvers.sort(key=lambda each: (not each.is_installed(), each.id not in _preferred(preferences)))
        _write_json([_as_json(each, preferences, found, default) for each in solvers])
    else:
        absent = {name: " (not installed)" for name, build in SOLVERS.items() if not build().is_installed()}
        own = [(name, build().description + absent.get(name, "")) for name, build in TARGETS.items()]
        others = [(each.id, f"{each.name} {each.version} ({', '.join([*each.tags, each.path])})") for each in found]
        lines = [
            [f"  {name:<27} {summary}\n" for name, summary in rows] or ["  none found\n"] for rows in (own, others)
        ]
        write_out(["Bundled targets:\n", *lines[0], "Solver configurations:\n", *lines[1]])


def _preferred(preferences: Preferences) -> set[str]:
    """Return the ids in `tagDefaults`; but `gecode` and `chuffed` always mean the bundled targets."""
    aliases = {each.alias: each.id for each in bundled()}
    return {aliases.get(id, id) for tag, id in preferences.tag_defaults.items() if tag}


def _write_json(value: object) -> None:
    write_out([json.dumps(value, indent=2), "\n"])


def _as_json(solver: Target, preferences: Preferences, found: list[Target], default: str) -> dict[str, object]:
    stands_in = [solver.alias] if solver.alias and all(each.id != solver.alias for each in found) else []
    executable = (find_executable(solver.executable[0]) or solver.executable[0]) if solver.executable else ""
    details = {
        "isDefault": solver.id == default,
        "executable": executable,
        "mznlib": solver.library,
        "defaultFlags": [word for pair in preferences.defaults(solver) for word in pair if word],
    }
    return {
        "extraInfo": {**{key: value for key, value in details.items() if value}, "configFile": solver.path},
        "id": solver.id,
        "name": solver.name,
        "version": solver.version if solver.version and (solver.path or solver.is_installed()) else NOT_INSTALLED,
        "description": solver.description,
        "executable": [executable, *solver.executable[1:]] if solver.executable[1:] else executable,
        "mznlib": solver.library,
        "mznlibVersion": 1,
        "tags": [*solver.tags, *stands_in],
        "stdFlags": solver.flags,
        "extraFlags": [[flag.name, flag.description, flag.type, flag.default] for flag in solver.extra_flags],
        "requiredFlags": solver.required_flags,
        "inputType": solver.input_type,
        "needsSolns2Out": True,
        **dict.fromkeys(("needsMznExecutable", "needsStdlibDir", "needsPathsFile", "isGUIApplication"), False),
    }


def describe_flags(name: str) -> None:
    solver = find_configuration(name)
    lines = [f"{solver.name} {solver.version} ({solver.id})\n", f"Standard flags: {' '.join(solver.flags) or 'none'}\n"]
    lines += ["Its own flags:\n"] if solver.extra_flags else []
    for flag in solver.extra_flags:
        value = "|".join(flag.range) if flag.kind in ("opt", "bool") else flag.kind.upper()
        default = "required" if flag.name in solver.required_flags else f"default: {flag.default}"
        lines.append(f"  {flag.name} {value}".rstrip() + f"\n      {flag.description} ({default})\n")
    write_out(lines)
