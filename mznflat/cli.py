"""The command line: click, and nothing but argument handling."""

from __future__ import annotations

import contextlib
import gc
import os
import sys
from typing import Any, NoReturn

import click

import mznflat
from mznflat.api import OUTPUT_MODES
from mznflat.commands import Request, UsageError, execute
from mznflat.flat import model

BUILD = "interpreted" if model.__file__.endswith(".py") else "compiled"


@click.command(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.argument("files", nargs=-1)
@click.option("-m", "--model", "models", multiple=True, metavar="FILE", help="A model file, whatever its extension.")
@click.option("-d", "--data", "data", multiple=True, metavar="FILE", help="A .dzn or .json data file.")
@click.option("-D", "--cmdline-data", "inline_data", multiple=True, metavar="DATA", help='Inline data, as in "n=8;".')
@click.option("-I", "--search-dir", "search_dirs", multiple=True, metavar="DIR", help="Also look here for includes.")
@click.option("--input-from-stdin", "from_stdin", is_flag=True, help="Read the model from standard input, like `-`.")
@click.option("-o", "--fzn", "fzn", metavar="FILE", help="Where the FlatZinc goes; `-` is standard output.")
@click.option("--output-fzn-to-stdout", "to_stdout", is_flag=True, help="The same as `-o -`.")
@click.option("--ozn", metavar="FILE", help="Where the output model goes (default: beside the FlatZinc).")
@click.option("--no-output-ozn", "no_ozn", is_flag=True, help="Write no output model.")
@click.option("--output-mode", type=click.Choice(OUTPUT_MODES), default="item", help="How solutions are printed.")
@click.option("--output-objective", is_flag=True, help="Print `_objective` with each dzn or JSON solution.")
@click.option("--output-output-item", is_flag=True, help="Print the output item's text as `_output` too.")
@click.option("--ozn-file", metavar="FILE", help="Print the solutions that a solver writes to standard input.")
@click.option("--solver", default="std", metavar="TARGET", help="The target; `std` inlines every global.")
@click.option("-G", "--globals-dir", default="std", metavar="TARGET", help="The same as --solver.")
@click.option("-e", "--model-check-only", is_flag=True, help="Check the model, which needs no data, and write nothing.")
@click.option("--instance-check-only", is_flag=True, help="Check the model and its data, and write nothing.")
@click.option("--model-interface-only", "interface_only", is_flag=True, help="Describe inputs and outputs as JSON.")
@click.option("-O", "optimize", type=click.IntRange(0), default=1, metavar="N", help="0 skips simplification.")
@click.option("-r", "--random-seed", "seed", type=int, default=0, metavar="N", help="The seed of random functions.")
@click.option("-s", "--statistics", is_flag=True, help="Print sizes and the time taken.")
@click.option("-W", "warnings_are_errors", type=click.Choice(["error"]), help="-Werror makes warnings errors.")
@click.option("-w", "--disable-warnings", "no_warnings", is_flag=True, help="Print no warnings.")
@click.option("-v", "--verbose", is_flag=True, help="Say what was written, and show the traceback of a bug.")
@click.option("-c", "--compile", is_flag=True, expose_value=False, help="Accepted, as in `minizinc -c`.")
@click.version_option(mznflat.__version__, message=f"mznflat %(version)s ({BUILD})")
def command(**options: Any) -> None:
    """Compile a MiniZinc model (.mzn) and its data (.dzn, .json) to FlatZinc.

    \b
    mznflat model.mzn data.dzn
    fzn-gecode model.fzn | mznflat --ozn-file model.ozn
    """
    try:
        request = Request(options)
    except UsageError as error:
        raise click.UsageError(str(error)) from None
    _exit(execute(request))


def _exit(status: int) -> NoReturn:
    """Leave without freeing the model, which can take as long as writing it."""
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(OSError, ValueError, AttributeError):
            stream.flush()
    os._exit(status)


def main() -> None:
    gc.disable()
    command(prog_name="mznflat")
