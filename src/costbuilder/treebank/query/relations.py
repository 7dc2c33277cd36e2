"""What each relation `a R b` means, as SQL over two rows of `node`."""

from typing import NamedTuple

from costbuilder.treebank.store.bank import MAX_NODES


class Access(NamedTuple):
    """How to find one node from the other.

    `keys` bounds the wanted node's key, given the `known` one. `parent`, where the wanted node's
    parent is known, allows another index. For the planner, `scanned` names how many rows lie within
    the bounds, and `related` how many of them are in the relation: a number, or what is counted.
    """

    keys: str
    scanned: float | str
    related: float | str
    parent: str = ""


class Meaning(NamedTuple):
    """A relation in SQL: how to find b from a, and a from b.

    `test` is what must hold besides the bounds of whichever access is used.
    """

    forward: Access
    backward: Access
    test: str = ""

    def inverse(self) -> "Meaning":
        """The same relation with a and b swapped."""
        swapped = self.test.replace("{a}", "{x}").replace("{b}", "{a}").replace("{x}", "{b}")
        return Meaning(self.backward, self.forward, swapped)


def _first(node: str) -> str:
    return f"({node}.key & ~{MAX_NODES})"


def _last(node: str) -> str:
    return f"({node}.key | {MAX_NODES})"


_K = "{known}"
_BELOW = f"BETWEEN {_K}.key + 1 AND {_K}.last"
_BEFORE = f"BETWEEN {_first(_K)} AND {_K}.key - 1"
_AFTER = f"BETWEEN {_K}.last + 1 AND {_last(_K)}"
_ANYWHERE = f"BETWEEN {_first(_K)} AND {_last(_K)}"

SENTENCE = Access(_ANYWHERE, "sentence", "sentence")
PARENT = Access(f"= {_K}.parent", 1, 1)
_SELF = Access(f"= {_K}.key", 1, 1)
_CHILDREN = Access(_BELOW, "descendants", "children", f"{_K}.key")
_DESCENDANTS = Access(_BELOW, "descendants", "descendants")
_ANCESTORS = Access(_BEFORE, "side", 4)
_ONE_CHILD = _CHILDREN._replace(related=1)
_FIRST_CHILD = Access(f"= {_K}.key + 1", 1, 1)
_CHAIN_BELOW = _DESCENDANTS._replace(related=2)
_CHAIN_ABOVE = _ANCESTORS._replace(related=1)
_LATER_SISTERS = Access(_AFTER, "side", 2, f"{_K}.parent")
_EARLIER_SISTERS = Access(f"BETWEEN {_K}.parent AND {_K}.key - 1", "side", 2, f"{_K}.parent")
_SISTERS = Access(f"BETWEEN {_K}.parent AND {_last(_K)}", "sentence", 4, f"{_K}.parent")
_FEW = SENTENCE._replace(related=5)

_IS_CHILD = "{b}.parent = {a}.key"
_IS_BELOW = "{b}.key > {a}.key AND {b}.key <= {a}.last"
_IS_WORD_BELOW = _IS_BELOW + " AND {b}.last = {b}.key"
_IS_SISTER = "{b}.parent = {a}.parent"
# {C} is the description in a relation like <+(C), applied to the node `via`.
_UNBROKEN_BELOW = (
    " AND NOT EXISTS (SELECT 1 FROM node via NOT INDEXED WHERE via.key > {a}.key"
    " AND via.key < {b}.key AND via.last >= {b}.key AND NOT ({C}))"
)
_UNBROKEN_AFTER = (
    "{b}.start IN (WITH RECURSIVE reach (stop) AS (SELECT {a}.stop UNION SELECT via.stop"
    " FROM reach CROSS JOIN node via NOT INDEXED WHERE via.key > {a}.last AND via.key < {b}.key"
    " AND via.start = reach.stop AND {C}) SELECT stop FROM reach)"
)
_HEADS_ABOVE = (
    "{b}.unit IN (WITH RECURSIVE up (id) AS (SELECT {a}.head UNION SELECT via.head"
    f" FROM up CROSS JOIN node via WHERE via.key = {_first('{a}')} + up.id) SELECT id FROM up)"
)

# Each with the spelling of its inverse, if it has one.
_ONE_WAY = [
    ("<", ">", Meaning(_CHILDREN, PARENT, _IS_CHILD)),
    ("<,", ">,", Meaning(_FIRST_CHILD, PARENT, _IS_CHILD + " AND {b}.place = 1")),
    ("<-", ">-", Meaning(_ONE_CHILD, PARENT, _IS_CHILD + " AND {b}.later = 0")),
    ("<:", ">:", Meaning(_FIRST_CHILD, PARENT, _IS_CHILD + " AND {b}.place = 1 AND {b}.later = 0")),
    ("<N", ">N", Meaning(_ONE_CHILD, PARENT, _IS_CHILD + " AND {b}.place = {N}")),
    ("<-N", ">-N", Meaning(_ONE_CHILD, PARENT, _IS_CHILD + " AND {b}.later = {N} - 1")),
    ("<#", ">#", Meaning(_ONE_CHILD, PARENT, _IS_CHILD + " AND {b}.unit = {a}.unit")),
    ("<<", ">>", Meaning(_DESCENDANTS, _ANCESTORS, _IS_BELOW)),
    ("<<,", ">>,", Meaning(_CHAIN_BELOW, _CHAIN_ABOVE, _IS_BELOW + " AND {b}.start = {a}.start")),
    ("<<-", ">>-", Meaning(_CHAIN_BELOW, _CHAIN_ABOVE, _IS_BELOW + " AND {b}.last = {a}.last")),
    ("<<#", ">>#", Meaning(_CHAIN_BELOW, _CHAIN_ABOVE, _IS_BELOW + " AND {b}.unit = {a}.unit")),
    (
        "<<:",
        ">>:",
        Meaning(
            _CHAIN_BELOW,
            _CHAIN_ABOVE,
            _IS_BELOW + " AND {b}.start = {a}.start AND {b}.last = {a}.last",
        ),
    ),
    (
        "<*N",
        ">*N",
        Meaning(_DESCENDANTS, _ANCESTORS, _IS_BELOW + " AND {b}.depth <= {a}.depth + {N} + 1"),
    ),
    ("<+C", ">+C", Meaning(_DESCENDANTS, _ANCESTORS, _IS_BELOW + _UNBROKEN_BELOW)),
    ("<<<", "", Meaning(_DESCENDANTS, _ANCESTORS, _IS_WORD_BELOW)),
    (
        "<<<N",
        "",
        Meaning(_CHAIN_BELOW, _CHAIN_ABOVE, _IS_WORD_BELOW + " AND {b}.stop = {a}.start + {N}"),
    ),
    (
        "<<<-N",
        "",
        Meaning(_CHAIN_BELOW, _CHAIN_ABOVE, _IS_WORD_BELOW + " AND {b}.start = {a}.stop - {N}"),
    ),
    ("$", "", Meaning(_SISTERS, _SISTERS, _IS_SISTER + " AND {b}.key != {a}.key")),
    (
        "$..",
        "$,,",
        Meaning(_LATER_SISTERS, _EARLIER_SISTERS, _IS_SISTER + " AND {b}.place > {a}.place"),
    ),
    (
        "$.",
        "$,",
        Meaning(
            Access(f"= {_K}.last + 1", 1, 0.6),
            _EARLIER_SISTERS._replace(related=0.6),
            _IS_SISTER + " AND {b}.place = {a}.place + 1",
        ),
    ),
    (
        "..",
        ",,",
        Meaning(
            Access(_AFTER, "side", "side"), Access(_BEFORE, "side", "side"), "{b}.start >= {a}.stop"
        ),
    ),
    (
        ".",
        ",",
        Meaning(Access(_AFTER, "side", 3), Access(_BEFORE, "side", 3), "{b}.start = {a}.stop"),
    ),
    (
        ".+C",
        ",+C",
        Meaning(Access(_AFTER, "side", 4), Access(_BEFORE, "side", 4), _UNBROKEN_AFTER),
    ),
    ("->", "-<", Meaning(_FEW, _FEW, "{b}.unit = {a}.head")),
    ("->>", "-<<", Meaning(SENTENCE, SENTENCE, _HEADS_ABOVE)),
    ("==", "", Meaning(_SELF, _SELF)),
    (
        "<=",
        "",
        Meaning(
            Access(f"BETWEEN {_K}.key AND {_K}.last", "descendants", 3),
            Access(f"IN ({_K}.key, {_K}.parent)", 2, 2),
            "{a}.key IN ({b}.key, {b}.parent)",
        ),
    ),
    (":", "", Meaning(SENTENCE, SENTENCE)),
]
RELATIONS = {symbol: meaning for symbol, _, meaning in _ONE_WAY} | {
    inverse: meaning.inverse() for _, inverse, meaning in _ONE_WAY if inverse
}
# Tregex's other spellings.
SYNONYMS = {
    "$+": "$.",
    "$-": "$,",
    "$++": "$..",
    "$--": "$,,",
    "<`": "<-",
    ">`": ">-",
    "<<`": "<<-",
    ">>`": ">>-",
}
DEPENDENCIES = ("->", "-<", "->>", "-<<")
