"""The mypyc build. Without a working C compiler the same source is installed, and runs interpreted."""

import os
import shutil
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

HERE = Path(__file__).resolve().parent
# Code that runs for each constraint or token is optimised. Code that runs once for each
# expression of the model is compiled only so that it loads and runs without bytecode.
HOT = [
    "base/source.py",
    "values",
    "flat",
    "flat/core",
    "targets/capabilities.py",
    "evaluate",
    "passes",
    "passes/simplify",
    "passes/legalise",
    "passes/tune",
    "passes/linearise",
    "syntax/scanning.py",
    "syntax/grammar.py",
    "syntax/lexer.py",
    "syntax/bulk.py",
    "syntax/parser.py",
    "syntax/json_files.py",
    "emit/symbols.py",
    "emit/survey.py",
    "emit/flatzinc.py",
    "emit/flatzinc_json.py",
    "emit/matrix.py",
    "emit/mip_files.py",
    "solving/flatzinc_reader.py",
    "solving/cpsat/drafts.py",
    "solving/cpsat/proto.py",
    "solving/cpsat/builtins.py",
    "solving/cpsat/posting.py",
]
WARM = [
    "syntax/ast.py",
    "syntax/build.py",
    "syntax/index.py",
    "syntax/library.py",
    "syntax/decoding.py",
    "syntax/overlays.py",
    "syntax/program.py",
    "check",
    "check/printing",
    "rewrite",
    "lower",
    "evaluate/builtins",
    "emit/matrix_bounds.py",
    "emit/mip_limits.py",
    "solving/cpsat/globals.py",
    "solving/cpsat/search.py",
    "solving/highs/exactness.py",
    "solving/highs/scaling.py",
    "output/output_items.py",
    "output/output_model.py",
    "output/ozn.py",
    "redefinitions.py",
    "pipeline.py",
    "preloading.py",
    "compiler.py",
    *(f"targets/{name}.py" for name in ("bundled", "flags", "target")),
    *(f"cli/{name}.py" for name in ("arguments", "commands", "compiling", "options", "request")),
    *(f"{package}/__init__.py" for package in ("base", "emit", "output", "syntax", "targets")),
]
COLD = {"regexp.py", "randomness.py", "json_data.py", "parameters.py", "exact_floats.py", "labels.py"}
# For gcc and clang; only ELF has interposition. MSVC gets what mypyc chooses.
FLAGS = ["-Wno-error", *(["-fno-semantic-interposition", "-fvisibility=hidden"] if sys.platform == "linux" else [])]
# A fused multiplication and addition rounds otherwise than the interpreter, and both builds write the same bytes.
FLAGS.append("-ffp-contract=off")
# Link-time optimisation inlines the small functions of one hot module, and of mypyc's runtime, into the others.
ACROSS_FILES = ["-flto=auto", "--param=max-inline-insns-auto=40"]
COMMANDS = {"mznflat": "main", "mznflat-driver": "driver", "fzn-highs": "fzn_highs", "fzn-cpsat": "fzn_cpsat"}


def commands():
    """The script that an older pip makes of an entry point imports `re`, which adds a fifth to a small compile.

    So a build for this machine installs those of scripts/, unless a `#!` line cannot name the interpreter.
    """
    is_for_others = os.environ.get("CIBUILDWHEEL") or os.environ.get("MZNFLAT_INTERPRETED")
    can_be_named = os.name == "posix" and len(os.fsencode(sys.executable)) < 120 and len(sys.executable.split()) == 1
    own = ["mznflat", "mznflat-driver"] if can_be_named and not is_for_others else []
    generated = [f"{name} = mznflat.cli.launcher:{function}" for name, function in COMMANDS.items() if name not in own]
    return {"scripts": [f"scripts/{name}" for name in own], "entry_points": {"console_scripts": generated}}


def sources(entries):
    paths = [Path("mznflat", entry) for entry in entries]
    files = [file for path in paths for file in (sorted(path.glob("*.py")) if path.is_dir() else [path])]
    return [file.as_posix() for file in files if file.name not in COLD]


def build_error(flags=()):
    """Why a small C file cannot be compiled, or None. With flags, it is linked too."""
    command = build_ext(Distribution())
    command.finalize_options()
    with tempfile.TemporaryDirectory() as folder:
        probe = Path(folder, "probe.c")
        probe.write_text("#include <Python.h>\nint probe(void) { return 0; }\n")
        try:
            from distutils.ccompiler import new_compiler
            from distutils.sysconfig import customize_compiler

            compiler = new_compiler()
            customize_compiler(compiler)
            objects = compiler.compile([str(probe)], folder, include_dirs=command.include_dirs, extra_postargs=[*flags])
            if flags:
                compiler.link_shared_object(objects, str(Path(folder, "probe.so")), extra_postargs=[*flags])
        except Exception as error:
            return error
    return None


def has_c_compiler():
    error = build_error()
    if error is not None:
        print(f"mznflat: no usable C compiler ({error}); it will run interpreted", file=sys.stderr)
    return error is None


def extensions():
    builds = {"bdist_wheel", "build", "build_ext", "install"} & set(sys.argv)
    if not builds or os.environ.get("MZNFLAT_INTERPRETED") or not has_c_compiler():
        return []
    from mypyc.build import mypycify

    # The shared library lies beside the package, since mypyc finds each compiled package's folder from there.
    return mypycify(sources(HOT + WARM), opt_level="2", debug_level="0", multi_file=True, group_name="mznflat_native")


class BuildPy(build_py):
    """Put the grammar, the library and their index inside the package."""

    def run(self):
        super().run()
        if self.editable_mode:
            return
        package = Path(self.build_lib, "mznflat")
        for folder in ("grammar", "stdlib"):
            shutil.rmtree(package / folder, ignore_errors=True)
            shutil.copytree(HERE / folder, package / folder)
        sys.path.insert(0, str(HERE))
        from mznflat.syntax.index import PREBUILT, packed
        from mznflat.syntax.indexing import build_index

        (package / PREBUILT).write_bytes(packed(build_index()))


class BuildExt(build_ext):
    """Compile one extension's files side by side, which setuptools does not."""

    def build_extensions(self):
        compile_files = self.compiler.compile
        # With -Werror, clang refuses the parameter that it would ignore.
        is_supported = sys.platform == "linux" and build_error([*ACROSS_FILES, "-Werror"]) is None
        across_files = ACROSS_FILES if is_supported else []
        warm = tuple(
            source.removeprefix("mznflat/").removesuffix(".py").replace("/", "___") + ".c" for source in sources(WARM)
        )

        def compile_in_parallel(files, extra_postargs=(), **options):
            def compile_one(file):
                level = ["-O1"] if file.endswith(warm) else across_files
                return compile_files([file], extra_postargs=[*extra_postargs, *FLAGS, *level], **options)

            with ThreadPoolExecutor(os.cpu_count()) as pool:
                largest_first = sorted(files, key=os.path.getsize, reverse=True)
                return [path for paths in pool.map(compile_one, largest_first) for path in paths]

        if self.compiler.compiler_type == "unix":
            self.compiler.compile = compile_in_parallel
            self.extensions[0].extra_link_args += ["-O2", *across_files]
        super().build_extensions()


setup(ext_modules=extensions(), cmdclass={"build_py": BuildPy, "build_ext": BuildExt}, **commands())
