"""The flags that say how solutions are printed, which both compiling and solving read."""

from __future__ import annotations

from mznflat.cli.request import Request
from mznflat.output.output_model import OutputSettings


def output_settings(request: Request) -> OutputSettings:
    options = request.options
    output = OutputSettings(options["output_mode"], options["output_objective"], options["output_output_item"])
    output.only_sections, output.not_sections = request.sections("only_sections"), request.sections("not_sections")
    return output
