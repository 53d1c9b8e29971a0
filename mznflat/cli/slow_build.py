"""Tell someone at a terminal, once for each install, that it runs interpreted."""

import os
import zlib

import mznflat
from mznflat.base.files import cache_folder

NOTICE = """\
note: this mznflat runs interpreted, which is several times slower than its compiled build. For that, install
a wheel for your platform, or get a C compiler and install again with `pip install --force-reinstall --no-cache-dir .`
(without -e). This note is shown once.
"""


def notice() -> str:
    """Return the note; or nothing if it has been shown before, or if that could not be remembered."""
    install = zlib.crc32(os.fsencode(f"{mznflat.__file__} {mznflat.__version__}"))
    try:
        os.makedirs(cache_folder(), exist_ok=True)
        with open(os.path.join(cache_folder(), f"{install:08x}.noticed"), "x"):
            return NOTICE
    except OSError:
        return ""
