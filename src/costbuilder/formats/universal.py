"""The rules of universal.toml, which give Universal Dependencies tags and relations, as arrays."""

import tomllib
from collections.abc import Sequence
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

UPOS_NAMES = (
    *("_", "NOUN", "PROPN", "PRON", "NUM", "VERB", "ADJ", "AUX", "PUNCT", "SYM"),
    *("ADP", "ADV", "CCONJ", "DET", "INTJ", "PART", "SCONJ", "X"),
)
NOUN, PROPN, PRON, NUM, VERB, ADJ, AUX, PUNCT, SYM = range(1, 10)
RELATION_NAMES = (  # noqa: SIM905
    "_ root punct dep fixed compound nummod case mark aux cop conj cc det advmod nmod obl obj "
    "nsubj csubj nsubj:outer csubj:outer acl advcl amod ccomp discourse"
).split()
ROOT, PUNCTUATION, DEP, FIXED, COMPOUND, NUMMOD, CASE, MARK, AUXILIARY, COPULA = range(1, 11)
CONJ, CC, DET, ADVMOD, NMOD, OBL, OBJ, NSUBJ, CSUBJ, OUTER_NSUBJ, OUTER_CSUBJ = range(11, 22)

# The columns of a word that rules can ask about. 0 is "not given", or a lemma that no rule names.
TAG, LEMMA, UPOS, RELATION, CLAUSE = range(5)
ASKED = 5
_COLUMN_OF = {"lemma": LEMMA, "upos": UPOS, "rel": RELATION, "is": CLAUSE}

# The words that a rule describes, in the order in which the kernel gives them.
_WORD_SLOTS = ("word", "before", "after")
_PHRASE_SLOTS = ("word", "head", "case", "mark", "marker", "end")


class RuleList(NamedTuple):
    """One list of rules. Description 0 fits every word."""

    descriptions: np.ndarray  # [rule, slot]
    outcomes: np.ndarray  # [rule]: upos, relation, lemma
    candidates: np.ndarray  # [tag]: first the rules whose `word` admits it, in order


class Rules(NamedTuple):
    """The rules for one set of tags. `no_tag`, after its last, stands for no word."""

    admits: np.ndarray  # [column, value, description]
    words: RuleList
    phrases: RuleList
    no_tag: int


@cache
def _source() -> dict[str, list[dict[str, str]]]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


@cache
def _descriptions() -> list[str]:
    rules = (*_source()["words"], *_source()["phrases"])
    return sorted({rule.get(slot, "") for rule in rules for slot in _WORD_SLOTS + _PHRASE_SLOTS})


def _terms(description: str) -> list[tuple[int, list[str], bool]]:
    """Each term's column, its alternatives, and whether it is negated."""
    terms = []
    for term in description.split():
        kind, _, names = term.removeprefix("!").rpartition(":")
        terms.append((_COLUMN_OF[kind] if kind else TAG, names.split("|"), term[0] == "!"))
    return terms


@cache
def lemma_numbers() -> dict[str, int]:
    """Number the lemmas that the rules ask for or give, in order. The empty one is 0."""
    lemmas = {rule.get("lemma", "") for rule in _source()["words"]}
    for description in _descriptions():
        lemmas.update(*(names for column, names, _ in _terms(description) if column == LEMMA))
    return {lemma: number for number, lemma in enumerate(sorted(lemmas))}


def compile_rules(tags: Sequence[Sequence[str]]) -> Rules:
    """Compile the rules for a set of tags, each given as its part of speech and other names."""
    values: dict[int, Sequence[Sequence[str]]] = {
        TAG: [*tags, ["none"]],
        LEMMA: [[lemma] for lemma in lemma_numbers()],
        UPOS: [[name] for name in UPOS_NAMES],
        RELATION: [[name] for name in RELATION_NAMES],
        CLAUSE: [[], ["clause"]],
    }
    holders: list[dict[str, list[int]]] = [{} for _ in range(ASKED)]
    for column, named in values.items():
        for value, names in enumerate(named):
            for name in names:
                holders[column].setdefault(name, []).append(value)
    admits = np.ones((ASKED, max(map(len, values.values())), len(_descriptions())), np.bool_)
    for number, description in enumerate(_descriptions()):
        for column, names, negated in _terms(description):
            hits = np.zeros(admits.shape[1], np.bool_)
            for name in names:
                globbed = (one for one in holders[column] if fnmatchcase(one, name))
                for one in globbed if "*" in name else [name]:
                    hits[holders[column].get(one, [])] = True
            admits[column, :, number] &= hits != negated
    words = _rule_list(_source()["words"], _WORD_SLOTS, admits)
    return Rules(admits, words, _rule_list(_source()["phrases"], _PHRASE_SLOTS, admits), len(tags))


def _rule_list(rules: list[dict[str, Any]], slots: Sequence[str], admits: np.ndarray) -> RuleList:
    numbers = {description: number for number, description in enumerate(_descriptions())}
    descriptions = np.array([[numbers[rule.get(slot, "")] for slot in slots] for rule in rules])
    outcomes = [
        (
            UPOS_NAMES.index(rule.get("upos", "_")),
            RELATION_NAMES.index(rule.get("relation", "_")),
            lemma_numbers()[rule.get("lemma", "")],
        )
        for rule in rules
    ]
    candidates = np.argsort(~admits[TAG][:, descriptions[:, 0]], axis=1, kind="stable")
    return RuleList(descriptions, np.array(outcomes), np.ascontiguousarray(candidates))
