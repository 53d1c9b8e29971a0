import gc
import os
import shutil
from functools import partial
from importlib.util import find_spec

import pytest

from tests.support.cpsat import run_cpsat
from tests.support.driver import shell  # noqa: F401 (a fixture)
from tests.support.gecode import EXECUTABLE, run_gecode
from tests.support.highs import run_highs
from tests.support.verifying import verify_after_each_pass
from tests.targets import chuffed as real_chuffed


def pytest_addoption(parser):
    parser.addoption("--exhaustive", action="store_true", help="also run the tests that are marked as exhaustive")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("exhaustive"):
        config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker("exhaustive")])
        items[:] = [item for item in items if not item.get_closest_marker("exhaustive")]


def pytest_configure(config):
    config.addinivalue_line("markers", "exhaustive: a further combination, which runs only with --exhaustive")
    # Without cached bytecode, each of the hundreds of commands that the tests run would compile the package anew.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    verify_after_each_pass()


def pytest_collection_finish():
    # The collected cases stay to the end, and each full collection of garbage would walk them all.
    gc.freeze()


def need(found, reason):
    if found is None and os.environ.get("CI") == "true":
        pytest.fail(f"{reason}, and CI=true does not allow skipping", pytrace=False)
    if found is None:
        pytest.skip(reason)


@pytest.fixture(scope="session")
def gecode():
    """A function from FlatZinc text to what `fzn-gecode -a` prints."""
    need(shutil.which(EXECUTABLE), f"{EXECUTABLE} is not on the PATH (Debian package: flatzinc)")
    return run_gecode


@pytest.fixture(scope="session")
def chuffed(tmp_path_factory):
    """A function from FlatZinc text to what `fzn-chuffed -a` prints. No registry has it, so CI may skip too."""
    if shutil.which(real_chuffed.EXECUTABLE) is None:
        pytest.skip(f"{real_chuffed.EXECUTABLE} is not on the PATH")
    return partial(real_chuffed.run_chuffed, folder=tmp_path_factory.mktemp("chuffed"))


@pytest.fixture(scope="session")
def cpsat():
    """A function from FlatZinc text to what `fzn-cpsat -a` prints."""
    need(find_spec("ortools"), 'ortools is not installed (pip install ".[cpsat]")')
    return run_cpsat


@pytest.fixture(params=["gecode", "chuffed"])
def on_target(request):
    """The options of `solutions` for a bundled target and its real solver."""
    return {"target": request.param, "solver": request.getfixturevalue(request.param)}


@pytest.fixture(scope="session")
def highs():
    """A function from linear FlatZinc text to what `fzn-highs -a` prints."""
    need(find_spec("highspy"), 'highspy is not installed (pip install ".[highs]")')
    return run_highs
