"""Writes CoNLL-U, with the `BunsetuBILabel` marks of the Japanese treebanks."""

from costbuilder.formats.universal import Token, tokens_of
from costbuilder.sentence import Sentence

_SPACE_ESCAPES = {" ": "\\s", "\t": "\\t"}


def format_conllu(sentence: Sentence) -> str:
    """Write a sentence as CoNLL-U.

    White space is not a word here. It is kept in MISC, so the text can be put together again.
    """
    text, tokens = sentence.text, tokens_of(sentence)
    lines = [f"# sent_id = {sentence.line}-{sentence.offset}", f"# text = {text}"]
    for number, token in enumerate(tokens, 1):
        word = token.word
        after = text[word.end : tokens[number].word.start if number < len(tokens) else None]
        misc = [f"BunsetuBILabel={'B' if token.starts_bunsetsu else 'I'}"]
        if word.reading != word.surface and not {"|", "="} & set(word.reading):
            misc.append(f"Reading={word.reading}")
        # With `agreed`, other text may stand between two words.
        if not after.isspace():
            misc.append("SpaceAfter=No")
        elif after != " " or number == len(tokens):
            misc.append(f"SpacesAfter={_escaped(after)}")
        if number == 1 and text[: word.start].isspace():
            misc.append(f"SpacesBefore={_escaped(text[: word.start])}")
        lines.append("\t".join([str(number), *_columns(token), "_", "|".join(misc)]))
    return "\n".join(lines) + "\n\n"


def _columns(token: Token) -> list[str]:
    word = token.word
    xpos = word.pos if word.subpos == "*" else f"{word.pos}-{word.subpos}"
    head = "_" if token.head is None else str(token.head)
    return [word.surface, word.lemma, token.upos, xpos, "_", head, token.relation]


def _escaped(spaces: str) -> str:
    return "".join(_SPACE_ESCAPES.get(space) or f"\\u{ord(space):04X}" for space in spaces)
