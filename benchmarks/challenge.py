"""Find the instances in a copy of the MiniZinc Challenge's models: one folder a problem, at any depth."""

import re
import shutil
from dataclasses import dataclass
from pathlib import Path

INCLUDE = re.compile(rb'^\s*include\s*"([^"]+)"', re.MULTILINE)
NOT_DATA = "metadata.json"


@dataclass(frozen=True)
class Instance:
    name: str
    model: Path
    data: Path | None

    def write_data(self, folder: Path, scale: float) -> Path:
        """A copy, since what is compiled is written beside it. An instance has only one scale."""
        path = folder / f"data{'.dzn' if self.data is None else self.data.suffix}"
        if self.data is None:
            path.touch()
        else:
            shutil.copyfile(self.data, path)
        return path


def find_instances(archive: Path) -> list[Instance]:
    """Each model with each data file in or under its folder. Where there is none, each model is an instance."""
    files = sorted(path for path in archive.resolve().rglob("*.mzn") if not path.name.endswith(".mzc.mzn"))
    included = {
        (path.parent / name.decode(errors="replace")).resolve()
        for path in files
        for name in INCLUDE.findall(path.read_bytes())
    }
    models = [path for path in files if path.resolve() not in included]
    folders = [model.parent for model in models]
    instances = []
    for model in models:
        problem = "/".join(model.parent.parts[-2:])
        data = [
            path
            for path in sorted(model.parent.rglob("*"))
            if path.suffix in (".dzn", ".json") and path.name != NOT_DATA
            if next(folder for folder in path.parents if folder in folders) == model.parent
        ]
        stem = f"{problem}/{model.stem}" if not data or folders.count(model.parent) > 1 else problem
        instances += [Instance(f"{stem}/{path.stem}", model, path) for path in data] or [Instance(stem, model, None)]
    return instances
