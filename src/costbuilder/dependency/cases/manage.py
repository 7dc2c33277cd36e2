"""Listing a file's cases, and changing its settings."""

from collections.abc import Iterator, Sequence
from os import PathLike

from costbuilder.dependency.cases.store import Store, open_store
from costbuilder.formats.tree import label_of

File = str | PathLike[str]

# As the name of a file, this takes a thesaurus or a file of categories away again.
NONE = "none"

_LINKS = """
    SELECT type, sources.dependent, one.word, relation, sources.head, other.word
    FROM sources JOIN links ON links.id = link
        JOIN nodes AS one ON one.id = links.dependent JOIN nodes AS other ON other.id = links.head
    WHERE sentence = ? ORDER BY sources.dependent, type, sources.head
"""


def list_cases(path: File, names: Sequence[str] = ()) -> list[str]:
    """List the cases, a line each; or only the named ones, each with its links."""
    with open_store(path) as store:
        if not names:
            return [
                _line(*row) for row in store.query("SELECT id, text, file, line FROM sentences")
            ]
        return [line for name in names for line in _in_full(store, store.number_of(name))]


def remove_cases(path: File, names: Sequence[str]) -> str:
    """Remove cases by number or text. Returns a report for the user."""
    with open_store(path, write=True) as store:
        return f"removed {store.remove(names):,}; now {store.totals()}"


def change_settings(
    path: File,
    constants: dict[str, float],
    thesaurus: str | None = None,
    categories: str | None = None,
    encoding: str | None = None,
) -> str:
    """Change the settings of a file of cases, and return them as a line for the user.

    The thesaurus and the categories are copied in, so that the file stands alone.
    """
    from costbuilder.dependency.cases.categories import (
        bundled_rules,
        check_labels,
        parse_categories,
        read_thesaurus,
    )
    from costbuilder.text.decoding import read_text

    with open_store(path, write=bool(constants or thesaurus or categories)) as store:
        if thesaurus:
            store.replace_thesaurus(
                {} if thesaurus == NONE else read_thesaurus(thesaurus, encoding)
            )
        if categories:
            rules = "" if categories == NONE else read_text(categories, encoding)
            if categories != NONE:
                check_labels(parse_categories(rules, categories), categories)
            store.configure({"categories": rules})
        if constants:
            store.configure(constants)
        settings = store.settings()
        count = len(parse_categories(settings["categories"] or bundled_rules(), path))
        return (
            "units {units}, alpha {alpha:g}, beta1 {beta1:g}, beta2 {beta2:g}".format(**settings)
            + f", categories {count} ({'your own' if settings['categories'] else 'bundled'})"
            + f", thesaurus words {len(store.thesaurus()):,}"
        )


def _in_full(store: Store, number: int) -> Iterator[str]:
    row = store.query(
        "SELECT id, text, file, line FROM sentences WHERE id = ?", [number]
    ).fetchone()
    yield _line(*row)
    for kind, dependent, word, relation, head, other in store.query(_LINKS, [number]):
        yield "  " + label_of(f"{kind} {dependent} {word} -{relation}-> {head} {other}")


def _line(number: int, text: str, file: str | None, line: int) -> str:
    return f"{number}\t{label_of(str(text))}\t{label_of(f'{file}:{line}') if file else ''}"
