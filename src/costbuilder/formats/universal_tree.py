"""From bunsetsu and their heads to a Universal Dependencies tree of words.

A phrase is some content words with the function words after them; most bunsetsu are one. Its main
word is the last content word. The others depend on it, and it depends on another phrase's.
"""

import numpy as np

from costbuilder.formats import universal as ud
from costbuilder.formats.universal import ASKED, CLAUSE, LEMMA, RELATION, TAG, UPOS, RuleList, Rules
from costbuilder.kernels import inline, kernel

# More columns of a word. HEAD is a row, or NONE for the root. NEW_LEMMA is an auxiliary's, or 0.
# MOVED is set where coordination gives a word another head than its bunsetsu's.
HEAD, NEW_LEMMA, MOVED = range(ASKED, ASKED + 3)
# Those of a main word alone: rows of its phrase, its first conjunct, and its dependents' relations.
_CASE, _MARK, _MARKER, _END, _FIRST_CONJUNCT, _DEPENDENTS = range(MOVED + 1, MOVED + 7)
_COLUMNS = _DEPENDENTS + 1
NONE = -1  # as a row: the last, which stands for no word

_SUBJECTS = (1 << ud.NSUBJ) | (1 << ud.CSUBJ)
_NOMINAL = sum(1 << one for one in (ud.NSUBJ, ud.OUTER_NSUBJ, ud.OBJ, ud.OBL, ud.NMOD))
_ALLOWED_UNDER_LEAF = (1 << ud.PUNCTUATION) | (1 << ud.FIXED)


def annotate(
    rules: Rules,
    tags: np.ndarray,
    lemmas: np.ndarray,
    first_word: np.ndarray,
    first_bunsetsu: np.ndarray,
    heads: np.ndarray | None,
) -> np.ndarray:
    """Give a row for each word: its UPOS, and with `heads` its HEAD and RELATION.

    `tags` number those of `rules`, and `lemmas` are `lemma_numbers`. `first_word` has each
    bunsetsu's and `first_bunsetsu` each sentence's, with one more to close the last. A bunsetsu
    may lack words only if its whole sentence does.
    """
    words = np.zeros((len(tags) + 1, _COLUMNS), np.int32)
    words[:-1, TAG], words[:-1, LEMMA], words[NONE, TAG] = tags, lemmas, rules.no_tag
    _tag(rules, words, first_word, np.empty(3, np.int64))
    if heads is None:
        words[:, RELATION] = 0
        return words
    entries, exits = np.full((2, len(heads)), NONE, np.int64)
    _find_phrases(words, first_word, entries, exits)
    origins = np.repeat(first_bunsetsu[:-1], np.diff(first_bunsetsu))
    words[exits, HEAD] = np.where(heads < 0, NONE, entries[origins + np.maximum(heads, 0)])
    mains = np.flatnonzero(words[:-1, RELATION] == 0)
    _relate(rules, words, mains, np.empty(rules.phrases.descriptions.shape[1], np.int64))
    return words


@inline
def _first_fit(admits: np.ndarray, rules: RuleList, words: np.ndarray, slots: np.ndarray) -> int:
    """The first rule that fits the rows in `slots`. The last rule fits any."""
    for rule in rules.candidates[words[slots[0], TAG]]:
        if _fits(admits, rules.descriptions[rule], words, slots):
            return rule
    return len(rules.outcomes) - 1


@inline
def _fits(
    admits: np.ndarray, descriptions: np.ndarray, words: np.ndarray, slots: np.ndarray
) -> bool:
    for slot in range(len(slots)):
        if descriptions[slot]:
            for column in range(ASKED):
                if not admits[column, words[slots[slot], column], descriptions[slot]]:
                    return False
    return True


@kernel
def _tag(rules: Rules, words: np.ndarray, first_word: np.ndarray, slots: np.ndarray) -> None:
    for bunsetsu in range(len(first_word) - 1):
        first, stop = first_word[bunsetsu], first_word[bunsetsu + 1]
        for row in range(first, stop):
            slots[0] = row
            slots[1] = row - 1 if row > first else NONE
            slots[2] = row + 1 if row + 1 < stop else NONE
            outcome = rules.words.outcomes[_first_fit(rules.admits, rules.words, words, slots)]
            words[row, UPOS], words[row, RELATION] = outcome[0], outcome[1]
            words[row, NEW_LEMMA] = outcome[2]


@kernel
def _find_phrases(
    words: np.ndarray, first_word: np.ndarray, entries: np.ndarray, exits: np.ndarray
) -> None:
    """Find the main words of each bunsetsu's first and last phrase. Each depends on the next."""
    for bunsetsu in range(len(entries)):
        first, end = first_word[bunsetsu], first_word[bunsetsu + 1]
        while first < end:
            main, stop = _next_phrase(words, first, end)
            _attach_to_main(words, first, main, stop)
            if exits[bunsetsu] == NONE:
                entries[bunsetsu] = main
            else:
                words[exits[bunsetsu], HEAD] = main
            exits[bunsetsu], first = main, stop


@inline
def _next_phrase(words: np.ndarray, first: int, end: int) -> tuple[int, int]:
    """The main word and the end of the phrase that starts at `first`."""
    main, other, closed = NONE, NONE, False
    for row in range(first, end):
        upos = words[row, UPOS]
        if other == NONE and upos != ud.PUNCT:
            other = row
        if words[row, RELATION]:
            closed = main != NONE
        elif upos != ud.PUNCT and upos != ud.SYM:
            if closed:
                return main, row
            main = row
    return main if main != NONE else max(other, first), end


@inline
def _attach_to_main(words: np.ndarray, first: int, main: int, stop: int) -> None:
    phrase, anchor = words[main], NONE  # `anchor` is the word that a `fixed` one would continue
    phrase[_CASE] = phrase[_MARK] = phrase[_MARKER] = NONE
    phrase[_END], phrase[_FIRST_CONJUNCT], phrase[RELATION] = main, main, 0
    phrase[CLAUSE] = ud.VERB <= phrase[UPOS] <= ud.AUX
    for row in range(first, stop):
        upos, relation = words[row, UPOS], int(words[row, RELATION])
        if relation == ud.FIXED and anchor != NONE:
            words[row, HEAD], phrase[_END] = anchor, row
            continue
        anchor = NONE if upos == ud.PUNCT or upos == ud.PROPN else row
        if row == main:
            continue
        if upos == ud.PUNCT:
            relation = ud.PUNCTUATION
        elif relation == ud.FIXED or (not relation and row > main):
            relation = ud.DEP
        elif not relation:
            relation = ud.NUMMOD if upos == ud.NUM and row + 1 == main else ud.COMPOUND
        elif row > main:
            phrase[_MARKER] = phrase[_END] = row
            phrase[CLAUSE] |= relation == ud.AUXILIARY or relation == ud.COPULA
            if relation == ud.CASE and phrase[_CASE] == NONE:
                phrase[_CASE] = row
            if relation == ud.MARK and phrase[_MARK] == NONE:
                phrase[_MARK] = row
        words[row, HEAD], words[row, RELATION] = main, relation
        phrase[_DEPENDENTS] |= 1 << relation


@kernel
def _relate(rules: Rules, words: np.ndarray, mains: np.ndarray, slots: np.ndarray) -> None:
    for main in mains[::-1]:
        head = words[main, HEAD]
        slots[0], slots[1] = main, head
        for part in range(_END + 1 - _CASE):
            slots[2 + part] = words[main, _CASE + part]
        rule = _first_fit(rules.admits, rules.phrases, words, slots)
        relation = ud.ROOT if head == NONE else rules.phrases.outcomes[rule, 1]
        words[main, RELATION] = ud.NMOD if relation == ud.CONJ and head < main else relation
    _head_coordination_first(words, mains)
    for main in mains[::-1]:
        _limit_as_dependent(words[main], words[words[main, HEAD]])
    for main in mains:
        _limit_as_head(words[main])


@inline
def _head_coordination_first(words: np.ndarray, mains: np.ndarray) -> None:
    """The first conjunct takes the place of the last, and the others depend on it."""
    for main in mains:
        if words[main, RELATION] == ud.CONJ:
            head = words[words[main, HEAD]]
            head[_FIRST_CONJUNCT] = min(head[_FIRST_CONJUNCT], words[main, _FIRST_CONJUNCT])
    for main in mains[::-1]:
        word = words[main]
        if word[HEAD] != NONE:
            first = words[word[HEAD], _FIRST_CONJUNCT]
            if word[RELATION] == ud.CONJ:
                word[_FIRST_CONJUNCT] = first
            elif main < first < word[HEAD]:  # it belongs to all the conjuncts
                word[HEAD], word[MOVED] = first, True
    for main in mains:
        word, first = words[main], words[main, _FIRST_CONJUNCT]
        if first != main:
            if word[RELATION] != ud.CONJ:
                words[first, HEAD], words[first, RELATION] = word[HEAD], word[RELATION]
            word[HEAD], word[RELATION] = first, ud.CONJ
            word[MOVED] = words[first, MOVED] = True


@inline
def _limit_as_dependent(word: np.ndarray, head: np.ndarray) -> None:
    """The nearest subject and object stay so. Only a predicate has obliques."""
    relation, taken = int(word[RELATION]), head[_DEPENDENTS]
    if (1 << relation) & _SUBJECTS and taken & _SUBJECTS:
        relation = ud.OUTER_NSUBJ if relation == ud.NSUBJ else ud.OUTER_CSUBJ
    elif relation == ud.OBJ and taken & (1 << ud.OBJ):
        relation = ud.OBL
    is_nominal = head[UPOS] <= ud.PRON and (1 << head[RELATION]) & _NOMINAL != 0
    if relation == ud.OBL and is_nominal and not taken & (1 << ud.COPULA):
        relation = ud.NMOD
    word[RELATION] = relation
    head[_DEPENDENTS] |= 1 << relation


@inline
def _limit_as_head(word: np.ndarray) -> None:
    """Conjunctions, determiners and punctuation can have no dependents."""
    if word[_DEPENDENTS] & ~_ALLOWED_UNDER_LEAF:
        if word[RELATION] == ud.CC or word[RELATION] == ud.DET:
            word[RELATION] = ud.ADVMOD
        elif word[RELATION] == ud.PUNCTUATION:
            word[UPOS], word[RELATION] = ud.SYM, ud.DEP
