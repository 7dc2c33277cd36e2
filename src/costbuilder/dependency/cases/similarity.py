"""The paper's similarities: F of two nodes, G of two links, H of two sentences."""

import numpy as np

from costbuilder.dependency.cases.arrays import Cases
from costbuilder.kernels import inline, kernel


@inline
def node_similarity(one: np.record, other: np.record, alpha: float) -> float:
    """F: the categories in common, and α more for the same word, out of the most there can be."""
    common = left = right = 0
    while left < one.count and right < other.count:
        first, second = one.categories[left], other.categories[right]
        common += first == second
        left += first <= second
        right += second <= first
    most, same = max(one.count, other.count) + alpha, one.word == other.word
    return (common + alpha * same) / most if most else 1.0 * same


@inline
def link_similarity(same_relation: bool, dependents: float, heads: float) -> float:
    """G, from the F of the two links' dependents and of their heads."""
    return (dependents + heads) / 2 if same_relation else 0.0


@inline
def sentence_similarity(nodes: np.ndarray, cases: Cases, case: int, alpha: float) -> float:
    """H: the mean, over the input's nodes, of the best F that the case has for each."""
    total = 0.0
    for index in range(len(nodes)):
        best = 0.0
        for other in range(cases.firsts[case], cases.firsts[case + 1]):
            best = max(best, node_similarity(nodes[index], cases.nodes[other], alpha))
        total += best
    return total / len(nodes)


@kernel
def similarities(
    nodes: np.ndarray, dependent: int, head: int, cases: Cases, link: np.record, alpha: float
) -> tuple[float, float, float, float]:
    """F of the dependents, F of the heads, G and H, for an arc of one sentence and a link."""
    source = cases.nodes[link.dependent]
    dependents = node_similarity(nodes[dependent], source, alpha)
    heads = node_similarity(nodes[head], cases.nodes[link.head], alpha)
    links = link_similarity(nodes[dependent].relation == source.relation, dependents, heads)
    return dependents, heads, links, sentence_similarity(nodes, cases, link.case, alpha)
