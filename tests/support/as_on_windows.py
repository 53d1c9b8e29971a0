"""Make this process look like one on Windows, as far as mznflat can tell. Import it before anything of mznflat's.

It has Windows' limit on a thread's stack, and lacks what only POSIX has. Run as a module, it is the `mznflat` command.
"""

import _signal
import _thread
import os
import signal
import subprocess  # noqa: F401 (it looks at `os` as it loads)

import mznflat.base

mznflat.base.ON_WINDOWS = True
real_stack_size = _thread.stack_size


def stack_size(size=0):
    if size >= 256 << 20:
        raise ValueError(f"size not valid: {size} bytes")
    return real_stack_size(size)


_thread.stack_size = stack_size
del os.killpg
for module in (signal, _signal):
    del module.SIGHUP, module.SIGPIPE, module.SIGXFSZ

if __name__ == "__main__":
    from mznflat.cli.launcher import main

    main()
