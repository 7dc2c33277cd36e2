from costbuilder.formats.doubted import Doubted
from costbuilder.formats.packed import PackedSentences
from costbuilder.sentence import Bunsetsu, Morpheme, Sentence


def test_packed_sentences_come_back_whole_and_more_than_once():
    word = Morpheme(0, 1, "雨", "雨", "あめ", "名詞")
    bunsetsu = [
        Doubted(0, 2, "Nが", 10, 2, [word], 1, 0.25),
        Bunsetsu(2, 4, head=2),
        Bunsetsu(4, 9),
    ]
    sentences = [Sentence("雨が降り雪も降る。", line, 3, bunsetsu, "a.txt") for line in range(5000)]
    packed = PackedSentences(iter(sentences))
    assert len(packed) == 5000
    assert list(packed) == list(packed) == sentences
