import shutil
from functools import partial

import pytest

from tests.targets.chuffed import EXECUTABLE, run_chuffed


@pytest.fixture(scope="session")
def chuffed(tmp_path_factory):
    """A function from FlatZinc text to what `fzn-chuffed -a` prints. No registry has it, so CI may skip too."""
    if shutil.which(EXECUTABLE) is None:
        pytest.skip(f"{EXECUTABLE} is not on the PATH")
    return partial(run_chuffed, folder=tmp_path_factory.mktemp("chuffed"))


@pytest.fixture(params=["gecode", "chuffed"])
def on_target(request):
    """The options of `solutions` for a bundled target and its real solver."""
    return {"target": request.param, "solver": request.getfixturevalue(request.param)}
