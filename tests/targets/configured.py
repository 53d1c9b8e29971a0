"""Solver configurations, libraries and executables that the tests make."""

import json
import os
import subprocess
import sys


def configure(folder, library=None, script=None, **fields):
    """Write toy.msc into the folder. `library` maps file names to texts, and `script` is the solver's Python code."""
    folder.mkdir(parents=True, exist_ok=True)
    content = {"id": "org.example.toy", "name": "Toy", "version": "1.2", **fields}
    if library is not None:
        content["mznlib"] = "library"
        (folder / "library").mkdir()
        for name, text in library.items():
            (folder / "library" / name).write_text(text)
    if script is not None:
        content["executable"] = "toy"
        (folder / "toy").write_text(f"#!{sys.executable} -uS\nimport os, sys, time\n{script}\n")
        (folder / "toy").chmod(0o755)
    (folder / "toy.msc").write_text(json.dumps(content))
    return str(folder / "toy.msc")


def start_mznflat(folder, *arguments, **environment):
    return subprocess.Popen(
        [sys.executable, "-m", "mznflat", *arguments],
        cwd=folder,
        env={**os.environ, **environment},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )
