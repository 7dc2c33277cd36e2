import pytest

from costbuilder.analyzer.evaluation.scores import score
from costbuilder.sentence import Bunsetsu, Morpheme, Sentence


def sentence(marked, heads=None, pos="名詞"):
    """`|` cuts bunsetsu and `/` cuts words."""
    result = Sentence("")
    for index, part in enumerate(marked.split("|")):
        bunsetsu = Bunsetsu(len(result.text), 0, head=heads[index] if heads else None)
        for word in part.split("/"):
            start = len(result.text)
            result.text += word
            bunsetsu.morphemes.append(Morpheme(start, len(result.text), word, word, word, pos))
        bunsetsu.end = len(result.text)
        result.bunsetsu.append(bunsetsu)
    return result


def test_counts_and_rates():
    gold = [sentence("今日/は|雨/が|強く|降る", [3, 3, 3, -1]), sentence("雪", [-1])]
    found = [sentence("今日/は|雨/が強く|降る", [2, 2, -1]), sentence("雪", [-1], pos="動詞")]
    scores = score(gold, found)
    assert scores.spans.by_sentence.tolist() == [[2, 3, 4], [1, 1, 1]]
    assert (scores.spans.precision, scores.spans.recall) == (3 / 4, 3 / 5)
    assert (scores.spans.f1, scores.spans.exact) == (6 / 9, 1 / 2)
    assert scores.arcs.total == (1, 2, 3)
    assert scores.words.total == (5, 6, 7)
    assert scores.tagged_words.total == (4, 6, 7)


def test_white_space_is_trimmed():
    scores = score([sentence("雨/　|降る/ ", [1, -1])], [sentence("雨|　降る| ", [1, -1, 1])])
    assert [measure.f1 for measure in scores] == [1, 1, 1, 1]


def test_the_interval_is_seeded_and_matches_the_binomial():
    spans = score([sentence("雨が")] * 400, [sentence("雨が"), sentence("雨/が")] * 200).words
    # With a share p of right sentences, F1 is 2p / (3 - p), and p is 0.5 ± 1.96 * 0.025.
    assert spans.interval() == pytest.approx([2 * p / (3 - p) for p in (0.451, 0.549)], abs=0.01)
    assert spans.interval() == spans.interval()


def test_nothing_scores_zero():
    spans = score([], []).spans
    assert (spans.f1, spans.exact, spans.interval()) == (0, 0, (0, 0))


def test_different_texts_are_refused():
    with pytest.raises(ValueError, match="sentence 1 differs"):
        score([sentence("雨")], [sentence("雪")])
