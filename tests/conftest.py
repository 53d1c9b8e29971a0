import os
import shutil

import pytest

from tests.support.gecode import EXECUTABLE, run_gecode


@pytest.fixture(scope="session")
def gecode():
    """A function from FlatZinc text to what `fzn-gecode -a` prints."""
    if shutil.which(EXECUTABLE) is None:
        reason = f"{EXECUTABLE} is not on the PATH (Debian package: flatzinc)"
        if os.environ.get("CI") == "true":
            pytest.fail(f"{reason}, and CI=true does not allow skipping", pytrace=False)
        pytest.skip(reason)
    return run_gecode
