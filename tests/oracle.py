"""Brute force over a short sentence's lattice, to check the kernels against.

It knows only what a link is. A path is a tuple of indexes into `Lattice.links`, and positions
index `Lattice.chars`.
"""

import re
from collections import defaultdict
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

SAMPLE = Path(__file__).parent.parent / "sample" / "news.txt"
MAX_PATHS = 2000


class Candidate(NamedTuple):
    """A bunsetsu. `nodes` index `Lattice.nodes`."""

    start: int
    end: int
    nodes: tuple[int, ...]


def sample_clauses(longest=12):
    """The sample's text, cut at its punctuation and then to at most `longest` characters."""
    clauses = re.findall("[^、。\n]+[、。]", SAMPLE.read_text(encoding="utf-8"))
    return [clause[-longest:] for clause in clauses]


def chosen_path(paths, sentence):
    """A sentence's path in the `Paths` that a kernel gave."""
    return tuple(paths.links[paths.firsts[sentence] : paths.firsts[sentence + 1]].tolist())


class Oracle:
    """One sentence of a lattice. `usable`, a flag for each link, leaves the other links out."""

    def __init__(self, lattice, sentence=0, usable=None):
        extent, following = lattice.extents[sentence], lattice.extents[sentence + 1]
        self.begin, self.end = int(extent["node"]), int(following["node"]) - 1
        self.links = range(extent["link"], following["link"])
        self._right, self._position, self._is_boundary = {}, {}, {}
        self._leaving = defaultdict(list)
        for index in self.links:
            link = lattice.links[index]
            self._right[index] = int(link["right"])
            self._position[index] = int(lattice.nodes[link["right"]]["start"])
            self._is_boundary[index] = bool(link["boundary"])
            if usable is None or usable[index]:
                self._leaving[int(link["left"])].append(index)

    def path_count(self):
        """Cheap, so a test can pass over a sentence with more than MAX_PATHS."""

        @cache
        def onward(node):
            ways = (onward(self._right[link]) for link in self._leaving[node])
            return 1 if node == self.end else sum(ways)

        return onward(self.begin)

    def paths(self):
        def onward(node):
            if node == self.end:
                yield ()
            for link in self._leaving[node]:
                yield from ((link, *rest) for rest in onward(self._right[link]))

        return list(onward(self.begin))

    def boundaries(self, path):
        """With the sentence's two ends."""
        return [self._position[link] for link in path if self._is_boundary[link]]

    def bunsetsu(self, path):
        cuts = [place for place, link in enumerate(path) if self._is_boundary[link]]
        return [
            Candidate(
                self._position[path[first]],
                self._position[path[stop]],
                tuple(self._right[link] for link in path[first:stop]),
            )
            for first, stop in pairwise(cuts)
        ]

    def candidates(self):
        return {candidate for path in self.paths() for candidate in self.bunsetsu(path)}

    def longest_matches(self, backward):
        """The paths whose first bunsetsu (or last) is longest, then the next one, and so on."""

        def lengths(path):
            sizes = [end - start for start, end in pairwise(self.boundaries(path))]
            return sizes[::-1] if backward else sizes

        return best(self.paths(), lengths, max)


def best(paths, measure, choose=min):
    """All the paths that tie for the best measure."""
    measures = [measure(path) for path in paths]
    winner = choose(measures)
    return [path for path, value in zip(paths, measures, strict=True) if value == winner]


def cheapest(paths, link_costs):
    return best(paths, lambda path: sum(link_costs[link] for link in path))


def small_sentences(lattice, usable=None):
    """Each sentence that can be enumerated quickly, as its number and its oracle."""
    for sentence in range(len(lattice.extents) - 1):
        oracle = Oracle(lattice, sentence, usable)
        if oracle.path_count() <= MAX_PATHS:
            yield sentence, oracle
