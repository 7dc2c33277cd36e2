import os
import subprocess
import sys

import numpy as np
import pytest

from costbuilder.cache import cached_arrays
from costbuilder.errors import InputError

# Each process says that it is ready, and starts when its standard input closes.
RACER = """
import sys, time
import filelock, numpy as np
from costbuilder.cache import cached_arrays

def build():
    print("built")
    time.sleep(0.5)
    return {"a": np.arange(100_000), "b": np.ones(3, int)}

print("ready", flush=True)
sys.stdin.read()
arrays = cached_arrays("shared", build)
print(arrays["a"].sum() + arrays["b"].sum())
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    folder = tmp_path / "キャッシュ [1]"
    monkeypatch.setenv("COSTBUILDER_CACHE", str(folder))
    return folder


def numbers():
    return {"numbers": np.arange(3)}


def never():
    pytest.fail("built again")


def test_arrays_come_back_as_they_were_built():
    built = {
        "records": np.array([(1, 2)], np.dtype([("a", "u1"), ("b", "i4")], align=True)),
        "matrix": np.arange(6, dtype=np.int16).reshape(2, 3),
        "empty": np.zeros(0, np.int32),
    }
    for loaded in (cached_arrays("x", lambda: built), cached_arrays("x", never)):
        assert loaded.keys() == built.keys()
        for name, array in built.items():
            np.testing.assert_array_equal(loaded[name], array, strict=True)


def test_writing_to_an_array_leaves_the_cache_alone():
    cached_arrays("x", numbers)["numbers"][0] = 9
    assert cached_arrays("x", never)["numbers"].tolist() == [0, 1, 2]


def test_processes_that_start_together_build_once():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    racers = [subprocess.Popen([sys.executable, "-c", RACER], **pipes) for _ in range(4)]
    greetings = [racer.stdout.readline() for racer in racers]
    for racer in racers:
        racer.stdin.close()
    outputs = []
    for racer in racers:
        with racer:
            outputs.append(racer.stdout.read().split())
    assert greetings == ["ready\n"] * 4
    assert sorted(outputs) == [["4999950003"]] * 3 + [["built", "4999950003"]]


@pytest.mark.parametrize("error", [InputError("bad grammar"), ValueError("a bug")])
def test_a_failed_build_keeps_its_error_and_can_be_tried_again(error):
    def fail():
        raise error

    with pytest.raises(type(error)) as raised:
        cached_arrays("x", fail)
    assert raised.value is error
    assert cached_arrays("x", numbers).keys() == {"numbers"}


def test_what_a_killed_build_left_is_not_used(folder):
    (folder / "x.draft").mkdir(parents=True)
    (folder / "x.draft" / "half.npy").write_bytes(b"\x93NUM")
    assert cached_arrays("x", numbers).keys() == {"numbers"}


@pytest.mark.parametrize("kept_bytes", [0, 20, -4])
def test_a_file_cut_short_is_reported(folder, kept_bytes):
    cached_arrays("x", numbers)
    path = folder / "x" / "numbers.npy"
    path.write_bytes(path.read_bytes()[:kept_bytes])
    with pytest.raises(InputError, match=r"x: .*damaged"):
        cached_arrays("x", never)


def test_a_missing_file_is_reported(folder):
    cached_arrays("x", lambda: {"a": np.ones(1), "b": np.ones(1)})
    (folder / "x" / "a.npy").unlink()
    with pytest.raises(InputError, match=r"x: .*damaged"):
        cached_arrays("x", never)


def test_a_folder_that_cannot_be_made_is_reported(folder):
    folder.write_text("a file")
    with pytest.raises(InputError, match="COSTBUILDER_CACHE"):
        cached_arrays("x", numbers)


def test_only_our_own_old_entries_are_cleared(folder):
    names = [f"table-{number:016x}" for number in range(5)]
    for name in names[:3]:
        cached_arrays(name, numbers)
    theirs = [
        folder / "table-of-all-my-result" / "contents.txt",
        folder / names[0] / "notes.txt",
        folder / names[3] / "numbers.npy",
    ]
    for path in theirs:
        path.parent.mkdir(exist_ok=True)
        path.write_text("mine")
    for age, path in enumerate(sorted(folder.iterdir())):
        os.utime(path, (age, age))
    cached_arrays(names[4], numbers, keep=2)
    assert [path.read_text() for path in theirs] == ["mine"] * 3
    assert [(folder / name).exists() for name in names] == [True, False, True, True, True]
