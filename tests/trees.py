"""Model-written trees for the parser's tests, and checks of a tree's shape."""

from itertools import accumulate, product

from costbuilder.dependency.evaluation import parse_again
from costbuilder.sentence import Bunsetsu, Sentence


def tree(text, *heads):
    """`text` has a | between bunsetsu. The last one is the root, and needs no head."""
    parts = text.split("|")
    bounds = list(accumulate(map(len, parts), initial=0))
    heads = (*heads, -1) if heads else (None,) * len(parts)
    units = [Bunsetsu(bounds[i], bounds[i + 1], head=head) for i, head in enumerate(heads)]
    assert len(units) == len(parts)
    return Sentence("".join(parts), bunsetsu=units)


def cabocha(*sentences):
    lines = []
    for sentence in sentences:
        for index, unit in enumerate(sentence.bunsetsu):
            lines += [f"* {index} {unit.head}D", f"{sentence.text[unit.start : unit.end]}\t名詞"]
        lines.append("EOS")
    return "\n".join(lines) + "\n"


def heads_of(parser, text):
    """The heads, but for the root's, of bunsetsu that are cut as in `text`."""
    [parsed] = parse_again(parser, [tree(text)], keep_spans=True)
    return [unit.head for unit in parsed.bunsetsu[:-1]]


def is_tree(heads):
    arcs = list(enumerate(heads[:-1]))
    return (
        heads[-1:] in ([], [-1])
        and all(unit < head < len(heads) for unit, head in arcs)
        and not any(a < b < a_head < b_head for a, a_head in arcs for b, b_head in arcs)
    )


def all_trees(size):
    """Every tree with heads to the right and no crossing, by brute force."""
    choices = product(*(range(unit + 1, size) for unit in range(size - 1)))
    return [heads for heads in choices if is_tree([*heads, -1])]
