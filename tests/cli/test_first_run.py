"""The first run compiles its kernels in a second process, without the dictionary."""

import subprocess
import sys

import pytest
from numba import typeof
from numba.core.dispatcher import Dispatcher

from costbuilder.analyzer.settings import Settings
from costbuilder.cli import first_run, main
from costbuilder.dependency.warm_up import warm_up
from costbuilder.errors import InputError


@pytest.mark.parametrize("command", ["analyze", "parse"])
def test_warming_up_calls_the_kernels_with_the_types_of_a_real_run(command, tmp_path, monkeypatch):
    def calls_of(work):
        calls = set()

        def noting(kernel):
            def call(*args):
                calls.add((kernel, *map(typeof, args)))
                return kernel(*args)

            return call

        with monkeypatch.context() as patch:
            for name, module in list(sys.modules.items()):
                for key, value in vars(module).items() if name.startswith("costbuilder") else ():
                    if isinstance(value, Dispatcher) and not value.targetoptions.get("forceinline"):
                        patch.setattr(module, key, noting(value))
            work()
        return calls

    (text := tmp_path / "one.txt").write_text("雨が降った。", "utf-8")
    arguments = [command, str(text)]
    # These import the modules in which calls are then noted.
    main(arguments)
    warm_up(command == "parse")
    warmed = calls_of(lambda: warm_up(command == "parse"))
    assert len(warmed) > 4
    assert warmed <= calls_of(lambda: main(arguments))


@pytest.fixture
def compilers(monkeypatch):
    """As if nothing were compiled, and with a second process that only sleeps."""
    started = []

    def start(_):
        started.append(subprocess.Popen([sys.executable, "-c", "import time; time.sleep(0.2)"]))
        return started[-1]

    monkeypatch.setattr(first_run.store, "is_compiled", lambda: False)
    monkeypatch.setattr(first_run, "_cores", lambda: 2)
    monkeypatch.setattr(first_run, "_start_compiler", start)
    return started


@pytest.mark.parametrize("terminal", [False, True])
def test_progress_is_for_a_terminal_alone(terminal, compilers, capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    with first_run.compiling_ahead("parse", Settings()):
        pass
    said = capsys.readouterr().err
    assert ("the dictionary" in said and said.endswith("\x1b[K")) if terminal else not said
    assert compilers[0].returncode == 0


def test_an_error_ends_the_second_process(compilers):
    with pytest.raises(InputError), first_run.compiling_ahead("parse", Settings()):
        raise InputError("a damaged table")
    assert compilers[0].returncode not in (None, 0)
