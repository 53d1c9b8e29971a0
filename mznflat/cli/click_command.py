"""Build the click command from the table of flags, for help, completion, and arguments that are not plain."""

from __future__ import annotations

import sys
from typing import Any

import click

from mznflat.cli.options import GROUPS, OPTIONS, Option
from mznflat.cli.request import UsageError
from mznflat.cli.version import version

HELP = """Compile a MiniZinc model (.mzn) and its data (.dzn, .json) to FlatZinc.

\b
mznflat model.mzn data.dzn
fzn-gecode model.fzn | mznflat --ozn-file model.ozn
mznflat model.mzn --solver chuffed --solve -a
mznflat --help chuffed
"""
DRIVER_HELP = """Solve a MiniZinc model (.mzn) with its data (.dzn, .json), in place of `minizinc`.

\b
mznflat-driver model.mzn data.dzn --solver chuffed -a
mznflat-driver -c model.mzn data.dzn
mznflat-driver --help chuffed
"""
PATH, NUMBER = click.Path(readable=False), click.IntRange(0)
TYPES: dict[str, Any] = {"FILE": PATH, "DIR": PATH, "N": NUMBER, "MS": NUMBER}


class GroupedCommand(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        records = {parameter.opts[0]: parameter.get_help_record(ctx) for parameter in self.get_params(ctx)}
        grouped = {title: [option.spellings[0] for option in options] for title, options in GROUPS.items()}
        rest = [name for name in records if not any(name in members for members in grouped.values())]
        for title, members in {**grouped, "Other": rest}.items():
            with formatter.section(title):
                formatter.write_dl([record for name in members if (record := records[name])], col_max=32)


def _parameter(option: Option) -> click.Option:
    names = [*option.spellings, option.name]
    if option.is_flag:
        return click.Option(names, is_flag=True, help=option.help)
    type = click.Choice(option.choices) if option.choices else TYPES.get(option.metavar)
    return click.Option(
        names, type=type, metavar=option.metavar or None, multiple=option.many, default=option.default, help=option.help
    )


def make_command(is_driver: bool) -> click.Command:
    command = GroupedCommand(
        "mznflat-driver" if is_driver else "mznflat",
        params=[click.Argument(["files"], nargs=-1, type=PATH), *map(_parameter, OPTIONS)],
        callback=dict,
        help=DRIVER_HELP if is_driver else HELP,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    return click.version_option(version(is_driver), message="%(version)s")(command)


def read_with_click(arguments: list[str], is_driver: bool) -> dict[str, Any]:
    """Return the options by name. Help, the version and completion end the process."""
    command = make_command(is_driver)
    try:
        options: dict[str, Any] | int = command.main(arguments, command.name, standalone_mode=False)
    except click.ClickException as error:
        raise UsageError(error.format_message()) from None
    if not isinstance(options, dict):
        sys.exit(options)
    return options
