"""The manual is true: its commands print what it shows, and what it links to exists.

To have a page's commands run, put them in ```console blocks and add the page to `RUN`. A line that
starts with `$ ` is a command, with any here-document after it. The lines up to the next command are
its standard output, in which `...` stands for any text. A page's commands share one shell, which
starts in a folder that has the files in `GIVEN`.
"""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "src" / "costbuilder"
PAGES = [
    "README.md",
    "results/README.md",
    *sorted(f"docs/{p.name}" for p in ROOT.glob("docs/*.md")),
]
RUN = ["README.md", "docs/tutorial.md", "docs/analyze.md", "docs/parsing.md", "docs/questions.md"]
GIVEN = ["sample", "src/costbuilder/costs/pattern_rules"]
END_OF_OUTPUT = "\x1e"


class Step(NamedTuple):
    command: str
    output: str


def read(page):
    return (ROOT / page).read_text("utf-8")


def steps_of(text):
    """The commands in a page's console blocks, each with the output that the page shows."""
    steps = []
    for block in re.findall(r"^```console\n(.*?)^```$", text, re.M | re.S):
        for entry in re.split(r"^\$ ", block, flags=re.M)[1:]:
            command = re.match(r"[^\n]*<<'(\w+)'\n.*?^\1\n|[^\n]*\n", entry, re.M | re.S)
            steps.append(Step(command[0], entry[command.end() :]))
    return steps


def run_commands(commands, folder):
    """Run the commands in one shell, and return the output of each. All must succeed."""
    script = [
        "set -e -o pipefail",
        f'python() {{ {shlex.quote(sys.executable)} "$@"; }}',
        'costbuilder() { python -m costbuilder "$@"; }',
        *(f"{command}\nprintf {END_OF_OUTPUT}" for command in commands),
    ]
    done = subprocess.run(
        ["bash", "-c", "\n".join(script)],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
    )
    outputs = done.stdout.split(END_OF_OUTPUT)[:-1]
    assert done.returncode == 0, f"{commands[len(outputs)]}\n{done.stderr}"
    return outputs


def shows(shown, output):
    pattern = ".*".join(map(re.escape, re.split(r"\.\.\.\n?", shown.rstrip("\n"))))
    visible = output.removeprefix("\ufeff").rstrip("\n")
    return re.fullmatch(pattern, visible, re.S) is not None


def anchors_of(path):
    headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", RUN)
def test_commands_print_what_the_page_shows(page, tmp_path):
    for name in GIVEN:
        shutil.copytree(ROOT / name, tmp_path / name)
    steps = steps_of(read(page))
    assert steps
    outputs = run_commands([step.command for step in steps], tmp_path)
    for step, output in zip(steps, outputs, strict=True):
        assert shows(step.output, output), f"$ {step.command}{output}"


def test_the_readme_shows_rows_of_the_shipped_table(tmp_path):
    rows = re.findall(r"^\| \S+ \| (\S+) \| ([\d,]+) \| (\d+) \|$", read("README.md"), re.M)
    assert rows
    (table,) = run_commands(["costbuilder patterns"], tmp_path)
    for pattern, frequency, cost in rows:
        assert re.search(rf" {frequency.replace(',', '')} +\d+ +{cost} +{pattern}$", table, re.M)


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", read(page)):
        target = (ROOT / page).parent / name if name else ROOT / page
        assert target.exists(), name
        assert not anchor or anchor in anchors_of(target), f"{name}#{anchor}"


@pytest.mark.parametrize("page", PAGES)
def test_source_paths_exist(page):
    folders = "src|tests|benchmarks|shipping|workflow|sample"
    for name in re.findall(rf"(?<![\w/.])(?:{folders})/[\w/.]*\w", read(page)):
        assert (ROOT / name).exists(), name


def test_the_readme_lists_every_page():
    assert not [page for page in PAGES if page.startswith("docs") and page not in read("README.md")]


def test_the_notice_lists_exactly_the_data_files():
    kinds = {".yaml", ".toml", ".txt", ".parquet", ".model", ".xz"}
    files = {p.relative_to(PACKAGE).as_posix() for p in PACKAGE.rglob("*") if p.suffix in kinds}
    assert set(re.findall(r"^    (\w+/\S+)$", read("NOTICE"), re.M)) == files
