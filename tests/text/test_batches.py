from costbuilder.text.batches import batched


def test_a_batch_ends_with_the_item_that_fills_it():
    texts = ["a", "bc", "defg", "", "h"]
    assert list(batched(texts, len, 3)) == [["a", "bc"], ["defg"], ["", "h"]]


def test_no_batch_is_empty():
    assert list(batched([], len, 3)) == []
    assert list(batched(["abc"], len, 3)) == [["abc"]]


def test_a_full_batch_does_not_wait_for_the_next_item():
    texts = iter(["abc", "d"])
    assert next(batched(texts, len, 3)) == ["abc"]
    assert next(texts) == "d"
