"""An interrupted or failed run leaves earlier output as it was, and no stray file."""

import os
import resource
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import mznflat
from mznflat.syntax import indexing, library
from tests.support.command import COMMAND, run

MODEL = "int: n = 60; array[1..n] of var 1..n: x; constraint forall(i, j in 1..n where i < j)(x[i] != x[j] + i);"
ENDLESS = 'constraint trace("started\\n"); constraint forall(i in 1..1000000000000)(i > 0);'


@pytest.fixture
def folder(tmp_path):
    """A folder with earlier output, which has to be the same afterwards."""
    for name, text in {
        "model.mzn": MODEL,
        "endless.mzn": ENDLESS,
        "model.fzn": "earlier",
        "model.ozn": "earlier",
    }.items():
        (tmp_path / name).write_text(text)
    before = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    yield tmp_path
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == before


def interrupted(folder, command):
    def allow_interrupts():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(
        command, cwd=folder, stderr=subprocess.PIPE, text=True, preexec_fn=allow_interrupts
    ) as process:
        assert process.stderr.readline() == "started\n"
        process.send_signal(signal.SIGINT)
        return process.wait(60), process.stderr.read()


def test_ctrl_c(folder):
    assert interrupted(folder, [*COMMAND, "endless.mzn", "-o", "model.fzn"]) == (-signal.SIGINT, "")


def test_ctrl_c_stops_the_library_too(folder):
    script = """if True:
        import _thread, sys, time, mznflat
        try:
            mznflat.compile("endless.mzn", trace=lambda text: print(text, end="", file=sys.stderr, flush=True))
        except KeyboardInterrupt:
            while _thread._count():
                time.sleep(0.01)
            sys.exit(7)
    """
    assert interrupted(folder, [sys.executable, "-c", script]) == (7, "")


def test_ctrl_c_while_writing(folder, monkeypatch):
    def interrupt(lines):
        yield b"half"
        raise KeyboardInterrupt

    flat = mznflat.compile(folder / "model.mzn")
    monkeypatch.setattr("mznflat.base.files.chunks", interrupt)
    with pytest.raises(KeyboardInterrupt):
        flat.write(folder / "model.fzn")


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_a_signal_to_the_command_while_it_writes(folder, name):
    script = f"""if True:
        import signal
        from mznflat.base import files
        from mznflat.cli.launcher import main
        def chunks(pieces):
            yield b"half"
            signal.raise_signal(signal.{name})
        signal.signal(signal.{name}, signal.SIG_DFL)
        files.chunks = chunks
        main()
    """
    done = subprocess.run([sys.executable, "-c", script, "model.mzn"], cwd=folder, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "")


def test_a_disk_that_fills_up(folder):
    result = run(folder, "model.mzn", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000)))
    assert (result.returncode, result.stderr) == (1, "error: cannot write model.fzn: file too large\n")


def test_a_read_only_folder(folder, monkeypatch):
    flat = mznflat.compile(folder / "model.mzn")
    monkeypatch.chdir(folder)
    folder.chmod(0o555)
    is_root = os.geteuid() == 0
    try:
        if is_root:
            os.seteuid(65534)
        with pytest.raises(mznflat.CompileError, match="permission denied"):
            flat.write("model.fzn")
    finally:
        if is_root:
            os.seteuid(0)
        folder.chmod(0o755)


def test_a_closed_pipe(folder):
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run([*COMMAND, "model.mzn", "-o", "-"], cwd=folder, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (result.returncode, result.stderr) == (141, b"")


def test_an_output_that_is_an_input_by_another_name(folder, tmp_path_factory):
    link = tmp_path_factory.mktemp("elsewhere") / "out.fzn"
    link.symlink_to(folder / "model.mzn")
    assert "it is also an input" in run(folder, "model.mzn", "-o", link).stderr


def test_solutions_do_not_go_to_a_hard_link_to_an_input(folder, tmp_path_factory):
    link = tmp_path_factory.mktemp("elsewhere") / "out.txt"
    link.hardlink_to(folder / "model.ozn")
    assert "it is also an input" in run(folder, "--ozn-file", "model.ozn", "-o", link, stdin="% comment\n").stderr


def test_a_cycle_of_includes_ends(tmp_path):
    (tmp_path / "a.mzn").write_text('include "b.mzn";')
    (tmp_path / "b.mzn").write_text('include "a.mzn";')
    with pytest.raises(mznflat.CompileError, match="includes itself"):
        mznflat.compile(tmp_path / "a.mzn")


def test_parallel_runs_leave_one_whole_file(tmp_path):
    (tmp_path / "model.mzn").write_text(MODEL)
    with ThreadPoolExecutor(4) as pool:
        assert [result.returncode for result in pool.map(lambda _: run(tmp_path, "model.mzn"), range(4))] == [0] * 4
    assert sorted(os.listdir(tmp_path)) == ["model.fzn", "model.mzn", "model.ozn"]
    assert (tmp_path / "model.fzn").read_text() == mznflat.compile_string(MODEL).text


@pytest.mark.parametrize("damage", ["flipped bit", "cut short", "not writable"])
def test_a_damaged_cache_is_not_believed(tmp_path, monkeypatch, damage):
    good = library.load_index()
    believed = []
    monkeypatch.setattr(indexing, "build_index", lambda earlier: believed.append(earlier) or good)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    indexing.cached_index()
    [cache] = (tmp_path / "mznflat").iterdir()
    content = cache.read_bytes()
    cache.unlink()
    if damage == "not writable":
        cache.mkdir()
    else:
        cache.write_bytes(
            content[:1000] if damage == "cut short" else content[:-9] + bytes([content[-9] ^ 1]) + content[-8:]
        )
    assert (indexing.cached_index(), believed) == (good, [None, None])
    assert os.listdir(tmp_path / "mznflat") == [cache.name]
