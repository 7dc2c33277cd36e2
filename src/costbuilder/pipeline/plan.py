"""What the rules need to know of a run: its settings, its corpus, and where its files go.

Making a plan reads the user's files and finds their mistakes. It writes and fetches nothing.
"""

import json
import os
from pathlib import Path
from typing import Any, NamedTuple

from snakemake.io import ancient

from costbuilder.corpus.documents import ReadOptions
from costbuilder.corpus.downloads import download_path
from costbuilder.corpus.shard_names import part_of
from costbuilder.corpus.sources import Skip, find_files, is_url
from costbuilder.costs.rules import load_rules
from costbuilder.digests import code_digest, digest
from costbuilder.lexicon.store import user_words
from costbuilder.mining.corrections.file import read_corrections
from costbuilder.mining.new_words.sheet import RECORD, SHEET
from costbuilder.pipeline import checks
from costbuilder.pipeline.job import file_digest
from costbuilder.pipeline.new_words import sheet_state
from costbuilder.pipeline.parts import declarable, divide, stamp
from costbuilder.pipeline.published import check_published, review_name, without_corpus_tables
from costbuilder.pipeline.settings import Settings, workflow_root


class UserFile(NamedTuple):
    """A file that a setting names, if `path` is not empty."""

    path: str
    digest: str

    @property
    def input(self) -> str | list[str]:
        """The file as a rule declares it."""
        return declarable(self.path) if self.path else []


class Plan:
    """One run's settings, checked, with the corpus divided into parts and shards."""

    def __init__(self, settings: Settings) -> None:
        self.settings, results = settings, settings.results
        self.origin = Path.cwd()  # where the user is
        checks.check_results(settings)
        check_published(results, settings.annotate)
        self.review = review_name(results)
        self.rules = load_rules(settings.pattern_rules)
        self.rules_name = Path(settings.pattern_rules).name.removesuffix(".yaml")
        self.rules_file = _user_file(os.path.abspath(self.rules.name))
        user_words(settings.user_dict)
        self.user_dict = _user_file(settings.user_dict)
        path = settings.corrections
        self.corrections = _user_file(path if path and read_corrections(path) else None)
        model, cases = (settings.model, settings.cases) if settings.annotate else (None, None)
        checks.check_parser(settings.units, model, cases)
        self.model, self.cases = _user_file(model), _user_file(cases)
        self.sheet = None
        if settings.annotate:  # named as outputs are, so that moving the results reruns nothing
            self.sheet = sheet_state(results, settings.user_dict)._replace(results=self.path("."))
        writes_sheet = self.sheet and not self.sheet.is_user_dict
        self.sheet_files = {"sheet": SHEET, "record": RECORD} if writes_sheet else {}
        self.gold = {str(file): stamp(file) for file in checks.checked_gold(settings.gold, results)}

        encoding = None if settings.encoding == "auto" else settings.encoding
        self.options = ReadOptions(
            encoding, settings.text_column, settings.wrapped_lines, settings.date_column
        )
        self.reading_key = self.key("sentences", self.options, settings.shard_size)
        self._divide_corpus()

    def path(self, name: str) -> str:
        """A file of the results, named from the working folder if it lies below that."""
        path = self.settings.results / name
        return os.path.relpath(path) if path.is_relative_to(Path.cwd()) else str(path)

    def key(self, stage: str, *inputs: Any, with_imports: bool = True) -> str:
        """Digest all that a stage's result depends on: its script, our code, and `inputs`.

        Snakemake sees no imported module, and forgets a rule's params when it is started from
        another folder. With the key in its path, no output can be stale.
        """
        script = workflow_root() / "workflow" / "scripts" / f"{stage}.py"
        code = code_digest(script, whole=True) if with_imports else file_digest(script)
        return f"{stage}/{digest(code, json.dumps(inputs))}"

    def work(self, key: str, name: str) -> str:
        """An intermediate file of the stage that has this key."""
        return self.path(f"work/{key}/{name}")

    def each_shard(self, key: str, suffix: str) -> list[str]:
        """A stage's intermediate file for every shard, in the corpus's order."""
        return [self.work(key, shard + suffix) for shard in self.shards]

    def log(self, name: str) -> str:
        """A job's log."""
        return self.path(f"logs/{name}.log")

    def sentences_of(self, wildcards: Any) -> str:
        """An input function: the file that holds a shard's sentences."""
        return self.work(self.reading_key, f"{part_of(wildcards.shard)}.parquet")

    def files_of(self, wildcards: Any) -> list[str]:
        """An input function: a part's files."""
        files = self.parts[wildcards.part].inputs
        # A folder's time changes when we publish in it. The part's name has its files' times.
        return [ancient(f) if os.path.isdir(f) else self._as_download(f) or f for f in files]

    def _as_download(self, file: str) -> str | None:
        if Path(file) not in self._urls:
            return None
        return self.path(str(Path(file).relative_to(self.settings.results)))

    def _divide_corpus(self) -> None:
        settings, folder = self.settings, self.settings.results / "downloads"
        places = {name: download_path(name, folder) for name in settings.corpus if is_url(name)}
        self._urls = {path: url for url, path in places.items()}
        found = find_files(
            [places.get(name, name) for name in settings.corpus], settings.results, self._urls
        )
        found = without_corpus_tables(found, settings.corpus)
        files = [file for file in found if isinstance(file, Path)]
        size = settings.shard_size if isinstance(settings.shard_size, int) else None
        parts, self.shard_size = divide(
            files, self._urls, size, settings.results / "work" / self.reading_key
        )
        self.parts = {part.name: part for part in parts}
        self.shards = [shard for part in parts for shard in part.shards]
        self.skipped = [tuple(item) for item in found if isinstance(item, Skip)]
        # By their place in downloads/. One that is there is an input like any other.
        self.downloads = {
            path.relative_to(folder).as_posix(): url
            for path, url in self._urls.items()
            if not os.path.lexists(path)
        }
        if not self.downloads:
            checks.check_for_text(found, self.options, settings.corpus)


def _user_file(path: str | None) -> UserFile:
    return UserFile(path, file_digest(path)) if path else UserFile("", "")
