import pytest

from costbuilder import digests
from costbuilder.digests import code_digest, digest


def test_a_digest_tells_where_its_parts_end():
    assert len({digest("ab", "c"), digest("a", "bc"), digest("abc"), digest("\ud800")}) == 4
    assert digest("雨") == digest("雨".encode())


@pytest.mark.parametrize(
    ("edited", "changes_kernels", "changes_whole"),
    [
        ("top.py", True, True),
        ("deep/er/low.py", True, True),
        ("deep/lazy.py", False, True),
        ("deep/data/words.yaml", False, True),
        ("unrelated.py", False, False),
    ],
)
def test_a_code_digest_follows_imports(
    tmp_path, monkeypatch, edited, changes_kernels, changes_whole
):
    sources = {
        "top.py": "from costbuilder.middle import x\ndef f():\n    import costbuilder.deep.lazy\n",
        "middle.py": "from costbuilder.deep.er import (\n    low,\n)\n",
        "deep/er/low.py": "from costbuilder.middle import x\n",
        "deep/lazy.py": "",
        "deep/data/words.yaml": "",
        "unrelated.py": "",
    }

    def digests_of(name, files):
        package = tmp_path / name / "costbuilder"
        for file, text in files.items():
            (package / file).parent.mkdir(parents=True, exist_ok=True)
            (package / file).write_text(text)
        monkeypatch.setattr(digests, "PACKAGE", package)
        return [code_digest(package / "top.py", whole=whole) for whole in (False, True)]

    before = digests_of("before", sources)
    after = digests_of("after", sources | {edited: sources[edited] + "# edited\n"})
    assert [a != b for a, b in zip(before, after, strict=True)] == [changes_kernels, changes_whole]
