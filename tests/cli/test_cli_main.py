"""What every command shares, shown with a stand-in for the command's module."""

import os
import signal
import subprocess
import sys
from importlib.metadata import version

import pytest

PROGRAM = """
import logging, sys, types
from costbuilder.cli import main
from costbuilder.errors import InputError

def add_arguments(parser):
    parser.add_argument("files", nargs="*")
    parser.add_argument("--lines", action="store_true")

def run(args):
    {body}

command = types.SimpleNamespace(add_arguments=add_arguments, run=run)
sys.modules["costbuilder.cli.analyze"] = command
sys.exit(main())
"""


def run(body, *arguments, stdout=subprocess.PIPE):
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM.format(body=body), *arguments],
        stdout=stdout,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
    )
    return done.returncode, done.stdout, done.stderr


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("print('雨')", (0, "雨\n", "")),
        ("return 3", (3, "", "")),
        ("raise InputError('雨\\n雪', 'a', 2)", (1, "", "costbuilder: error: a:2: 雨 雪\n")),
        ("open('no/x')", (1, "", "costbuilder: error: no/x: No such file or directory\n")),
        ("raise KeyboardInterrupt", (130, "", "")),
        ("logging.getLogger('costbuilder.x').warning('雨')", (0, "", "costbuilder: warning: 雨\n")),
    ],
)
def test_how_a_command_ends(body, expected):
    assert run(body, "analyze") == expected


PRESS = "import ctypes, signal, time; press = lambda: signal.raise_signal(signal.SIGINT); "


@pytest.mark.parametrize(
    "moment",
    [
        "press()",
        "type('Dying', (), dict(__del__=lambda _: press()))()",
        "ctypes.CFUNCTYPE(None)(press)()",
        "exec('try: press()\\nexcept BaseException: raise ImportError', locals())",
    ],
    ids=["plain", "finalizer", "callback from C", "turned into another error"],
)
def test_ctrl_c_ends_a_command_in_silence(moment):
    assert run(f"{PRESS}{moment}; time.sleep(20); print('went on')", "analyze") == (130, "", "")


def test_ctrl_c_lets_an_import_finish(tmp_path):
    (tmp_path / "slow.py").write_text(f"{PRESS}press(); print('imported')")
    body = f"sys.path.append({str(tmp_path)!r}); import slow, time; time.sleep(20); print('on')"
    assert run(body, "analyze") == (130, "imported\n", "")


def test_ctrl_c_at_exit():
    body = f"{PRESS}import atexit; atexit.register(press)"
    assert run(body, "analyze") == (-signal.SIGINT, "", "")


def test_nothing_is_imported_before_ctrl_c_is_caught():
    code = "import sys; old = {*sys.modules}; import costbuilder.cli; print(*{*sys.modules} - old)"
    output = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert set(output.split()) == {"costbuilder", "costbuilder.cli"}


@pytest.mark.parametrize("size", [1, 1_000_000])
def test_a_closed_pipe_ends_quietly(size):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        assert run(f"print('a' * {size})", "analyze", stdout=pipe) == (0, None, "")


def test_files_may_stand_around_options():
    assert run("print(*args.files)", "analyze", "a", "--lines", "b")[1] == "a b\n"
    assert run("print(*args.files)", "analyze", "--", "--lines")[1] == "--lines\n"


@pytest.mark.parametrize("arguments", [[], ["analyse"], ["--vers"], ["analyze", "--line"]])
def test_wrong_usage(arguments):
    status, output, errors = run("print('ran')", *arguments)
    assert (status, output) == (2, "")
    assert "usage: costbuilder" in errors


def test_no_other_command_or_heavy_library_is_imported():
    modules = set(run("print(*sys.modules)", "analyze")[1].split())
    assert "costbuilder.cli" in modules
    assert not modules & {"costbuilder.cli.build", "numba", "pandas"}


def test_version():
    output = subprocess.check_output([sys.executable, "-m", "costbuilder", "--version"], text=True)
    assert output == f"costbuilder {version('costbuilder')}\n"
