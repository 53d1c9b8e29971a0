"""Run the `mznflat` command as a process."""

import os
import subprocess
import sys

COMMAND = [sys.executable, "-m", "mznflat"]


def run(folder, *arguments, stdin="", env=None, **options):
    environment = {**os.environ, **(env or {})}
    return subprocess.run(
        [*COMMAND, *map(str, arguments)],
        cwd=folder,
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        env=environment,
        **options,
    )
