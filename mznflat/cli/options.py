"""The table of flags. Click is built from it, and `read_plain` reads the common cases without click."""

from __future__ import annotations

from mznflat.base.lean import Any, Sequence

from mznflat.base.limits import Limits
from mznflat.targets.flags import split_arguments


class Option:
    """One row of the table. Without a `metavar` or `choices`, it is a switch and takes no value."""

    def __init__(
        self,
        spellings: str,
        name: str,
        help: str,
        metavar: str = "",
        *,
        choices: Sequence[str] = (),
        default: Any = None,
        many: bool = False,
    ) -> None:
        self.spellings = spellings.split()
        self.name = name
        self.help = help
        self.metavar = metavar
        self.choices = choices
        self.many = many
        self.is_flag = not metavar and not choices
        self.is_number = metavar in ("N", "MS")
        self.default = () if many else False if self.is_flag else default

    def problem(self, value: str) -> str:
        """Say what is wrong with a value, if anything."""
        if self.choices and value not in self.choices:
            return f"must be one of {', '.join(self.choices)}"
        is_digits = value.isascii() and value.isdigit()
        return "must be a whole number, 0 or more" if self.is_number and not is_digits else ""


GROUPS = {
    "Input": [
        Option("-m --model", "models", "A model file, whatever its extension.", "FILE", many=True),
        Option("-d --data", "data", "A .dzn or .json data file.", "FILE", many=True),
        Option("-D --cmdline-data", "inline_data", 'Inline data, as in "n=8;".', "DATA", many=True),
        Option("--cmdline-json-data", "inline_json", "Inline data as one JSON object.", "JSON", many=True),
        Option("--allow-multiple-assignments", "multiple_assignments", "A second assignment is a constraint."),
        Option("-I --search-dir", "search_dirs", "Also look here for includes.", "DIR", many=True),
        Option("--input-from-stdin", "from_stdin", "Read the model from standard input, like `-`."),
        Option("--input-is-flatzinc", "is_flatzinc", "The model is FlatZinc, to be solved as it is."),
        Option("--checker --solution-checker", "checkers", "A solution checker.", "FILE", many=True),
        Option("--param-file", "param_files", "More flags as JSON, like a .mpc file.", "FILE", many=True),
    ],
    "Output": [
        Option("-o", "output", "--fzn; in mznflat-driver and with --ozn-file, --output-to-file.", "FILE"),
        Option("--fzn --output-fzn-to-file", "fzn", "Where the FlatZinc goes; `-` is standard output.", "FILE"),
        Option("--output-fzn-to-stdout --output-to-stdout", "to_stdout", "The same as `--fzn -`."),
        Option("--output-to-file", "output_file", "Where solutions go; without any, the FlatZinc.", "FILE"),
        Option("--output-base", "output_base", "Write NAME.fzn and NAME.ozn.", "NAME"),
        Option(
            "--emit --fzn-format",
            "emit",
            "FlatZinc, FlatZinc-JSON, MiniZinc with its globals inlined, or an LP or MPS file.",
            choices=("fzn", "json", "mzn", "lp", "mps"),
        ),
        Option("--ozn --output-ozn-to-file", "ozn", "Where the output model goes.", "FILE"),
        Option("--output-ozn-to-stdout", "ozn_to_stdout", "The same as `--ozn -`."),
        Option("--no-output-ozn -O- --ozn-", "no_ozn", "Write no output model."),
        Option("--depfile", "depfile", "Write a Makefile rule that names the files that were read.", "FILE"),
        Option("--annotate", "annotate", "Say in comments where each group of constraints came from."),
        Option("-O", "optimize", "0 skips simplification, and 2 flattens twice.", "N", default=1),
        Option("--no-optimize", "no_optimize", "The same as -O0."),
        Option("--two-pass", "two_pass", "The same as -O2."),
        Option("--no-half-reifications", "no_half_reification", "Reify comparisons fully, on any target."),
        Option("--strict-gap", "strict_gap", "In a linear model, how far apart unequal floats are.", "GAP"),
        Option("--int-bits", "int_bits", "How wide the integers of the file's solver are.", choices=("32", "64")),
        Option("--debug", "debug", "Evaluate assert_dbg and trace_dbg."),
        Option("--compile-solution-checker", "pack_checker", "Pack a .mzc.mzn checker as a .mzc file.", "FILE"),
    ],
    "Solutions": [
        Option("--ozn-file", "ozn_file", "Print the solutions that a solver writes to standard input.", "FILE"),
        Option(
            "--output-mode",
            "output_mode",
            "How solutions are printed.",
            choices=("item", "dzn", "json", "checker"),
            default="item",
        ),
        Option("--output-objective", "output_objective", "Print `_objective` with each dzn or JSON solution."),
        Option("--output-output-item", "output_output_item", "Print the output item's text as `_output` too."),
        Option("--only-sections", "only_sections", "Print only these output sections.", "A,B", many=True),
        Option("--not-sections", "not_sections", "Leave these output sections out.", "A,B", many=True),
    ],
    "Printing": [
        Option("--non-unique", "non_unique", "Also print solutions that look like an earlier one."),
        Option("--canonicalize", "canonicalize", "Print the solutions at the end, sorted."),
        Option("--output-time", "output_time", "Print the time with each solution and status."),
        Option("--soln-sep --soln-separator --solution-separator", "separator", "In place of ----------.", "TEXT"),
        Option("--soln-comma --solution-comma", "comma", "A line between solutions.", "TEXT"),
        Option("--search-complete-msg", "all_solutions_text", "In place of ==========.", "TEXT"),
        Option("--unsat-msg --unsatisfiable-msg", "unsatisfiable_text", "In place of =====UNSATISFIABLE=====.", "TEXT"),
        Option("--unbounded-msg", "unbounded_text", "In place of =====UNBOUNDED=====.", "TEXT"),
        Option("--unsatorunbnd-msg", "unsat_or_unbounded_text", "In place of =====UNSATorUNBOUNDED=====.", "TEXT"),
        Option("--unknown-msg", "unknown_text", "In place of =====UNKNOWN=====.", "TEXT"),
        Option("--error-msg", "error_text", "In place of =====ERROR=====.", "TEXT"),
        Option("--no-output-comments", "no_comments", "Leave the solver's comments out."),
        Option("--no-flush-output", "no_flush", "Let solutions collect in the output buffer."),
        Option("--ignore-lines --ignore-leading-lines", "ignored_lines", "Skip the solver's first lines.", "N"),
        Option("--output-raw", "raw_file", "Also write the solver's own output here.", "FILE"),
    ],
    "Solvers": [
        Option(
            "--solver",
            "solver",
            "std, gecode, chuffed, cpsat, default, a solver's id or tags, or a .msc file.",
            "TARGET",
        ),
        Option("-G --globals-dir --mzn-globals-dir", "globals_dir", "A target or folder to compile for.", "DIR"),
        Option("--solvers", "list_solvers", "List the targets and the solver configurations."),
        Option("--solvers-json", "solvers_json", "List the solvers as JSON."),
        Option("--solver-json", "solver_json", "Describe one solver as JSON.", "TARGET"),
        Option("--config-dirs", "config_dirs", "Say where preferences and solvers are looked for, as JSON."),
        Option("--solve", "solve", "Run the solver, and print its solutions."),
        Option("-c --compile", "compile", "Write FlatZinc, which mznflat does anyway."),
        Option("-r --random-seed --seed", "seed", "The seed of the solver, and of random functions.", "N"),
    ],
    "Solving": [
        Option("-a --all-solutions --all --all-solns", "all_solutions", "Every solution, or every improving one."),
        Option("-n --num-solutions", "solutions", "Stop after this many solutions; not when optimising.", "N"),
        Option("-i --intermediate --intermediate-solutions", "intermediate", "Every improving solution."),
        Option("-n-i --no-intermediate --no-intermediate-solutions", "no_intermediate", "Only the best solution."),
        Option("--all-satisfaction", "all_satisfaction", "-a, but not when optimising."),
        Option("--disable-all-satisfaction", "no_all_satisfaction", "-a counts only when optimising."),
        Option("-a-o --all-optimal --all-opt", "all_optimal", "Every optimal solution, if the solver can."),
        Option("-n-o --num-optimal --num-opt-solutions", "optimal_solutions", "This many optimal ones.", "N"),
        Option("-t --solver-time-limit --fzn-time-limit", "solver_time_limit", "Stop the solver after this.", "MS"),
        Option("--time-limit", "time_limit", "The same; in mznflat-driver, compiling counts too.", "MS"),
        Option("--cleanup-time-limit", "cleanup_time", "How long an interrupted solver may take to end.", "MS"),
        Option("--fzn-sigint", "sigint", "Stop the solver with SIGINT, which is what happens anyway."),
        Option("-p --parallel", "threads", "Search with this many threads.", "N"),
        Option("-f --free-search", "free_search", "Let the solver ignore search annotations."),
        Option("--fzn-flags --flatzinc-flags --backend-flags", "fzn_flags", "More flags for it.", "FLAGS", many=True),
        Option("--fzn-flag --flatzinc-flag --backend-flag", "fzn_flag", "One more word for it.", "WORD", many=True),
        Option("--fzn-cmd --flatzinc-cmd", "executable", "Run this executable.", "COMMAND"),
        Option("-b --backend --solver-backend", "backend", "Pass `-b NAME` to the solver.", "NAME"),
        Option("--cp-profiler", "profiler", "Send the search to a profiler, if the solver can.", "ID,PORT"),
        Option("--solver-statistics", "solver_statistics", "Print the solver's statistics."),
        Option("--verbose-solving", "verbose_solving", "Pass -v to the solver."),
    ],
    "Checking and reporting": [
        Option("-e --model-check-only", "model_check_only", "Check the model, and write nothing."),
        Option("--instance-check-only", "instance_check_only", "Check the model and its data, and write nothing."),
        Option("--model-interface-only", "interface_only", "Describe inputs and outputs as JSON."),
        Option("--model-types-only", "types_only", "Describe the type of each top-level name as JSON."),
        Option("--explain", "explain", "Show a global's signatures, meaning and decomposition.", "NAME"),
        Option("--profile --output-detailed-timing", "profile", "Show which lines cost the most."),
        Option("--print-passes", "print_passes", "Print the flat model after each pass, on standard error."),
        Option("--json-stream", "json_stream", "Report as JSON lines on standard output."),
        Option("-s --statistics", "statistics", "Print sizes and times, and the solver's statistics."),
        Option("--compiler-statistics", "compiler_statistics", "Print sizes and the time taken."),
        Option("-W", "warnings_are_errors", "-Werror makes warnings errors.", choices=("error",)),
        Option("-w --disable-warnings", "no_warnings", "Print no warnings."),
        Option("-v -l --verbose", "verbose", "Say what is written and run, and show the traceback of a bug."),
        Option("--verbose-compilation", "verbose_compilation", "The same, without passing -v to the solver."),
    ],
    "Limits": [
        Option("--max-nesting", "max_nesting", "How deep expressions may nest.", "N", default=Limits().nesting),
        Option("--max-recursion", "max_recursion", "How deep calls may nest.", "N", default=Limits().recursion),
        Option(
            "--max-array-size",
            "max_array_size",
            "How many elements an array may have.",
            "N",
            default=Limits().array_size,
        ),
    ],
}
OPTIONS = [option for group in GROUPS.values() for option in group]
BY_SPELLING = {spelling: option for option in OPTIONS for spelling in option.spellings}
# The flags of `minizinc` that mznflat does not have, by the reason.
REFUSALS = {
    "mznflat links no solver to propagate with while it compiles": "--use-gecode --shave --sac --pre-passes",
    "it tunes a part of MiniZinc's own compiler; -O0 turns mznflat's simplification off": (
        "--no-chain-compression --MIPDMaxIntvEE --MIPDMaxDensEE --only-range-domains -g"
    ),
    "mznflat keeps no paths; --annotate says where each constraint came from": (
        "--keep-paths --output-paths --output-paths-to-file --output-paths-to-stdout"
    ),
    "mznflat's library is built in; -G names a solver's library, and -I a folder to include from": "--stdlib-dir",
    "mznflat does not compare the names of a library's parameters": "--warn-non-authoritative-names",
    "--output-raw keeps the solutions in the order in which they came": "--output-non-canonical",
    "a solver gets no standard input": "--fzn-interactive",
    "--fzn and --ozn name files to keep": "-k --keep-files",
}
REFUSED = {flag: reason for reason, flags in REFUSALS.items() for flag in flags.split()}


def takes_value(flag: str, following: str = "") -> bool:
    return flag in BY_SPELLING and not BY_SPELLING[flag].is_flag


def read_plain(words: Sequence[str]) -> dict[str, Any] | None:
    """Read the arguments as click would, or return None for anything that takes click's judgement.

    Importing click takes longer than compiling a small model.
    """
    values: dict[str, Any] = {"files": (), **{option.name: option.default for option in OPTIONS}}
    for argument in split_arguments(words, takes_value):
        flag, value, word = argument.flag, argument.value, argument.words[0]
        if not flag:
            values["files"] += (word,)
            continue
        if word not in BY_SPELLING and not word.startswith("--"):
            flag, value = word[:2], word[2:]
        option = BY_SPELLING.get(flag)
        if option is None or option.is_flag != (value is None) or (value is not None and option.problem(value)):
            return None
        read = True if value is None else int(value) if option.is_number else value
        values[option.name] = (*values[option.name], read) if option.many else read
    return values
