from costbuilder.formats.conllu import read_conllu
from costbuilder.sentence import Bunsetsu, Morpheme, Sentence
from costbuilder.treebank.store.rewriting import _conllu


def test_one_head_survives_a_cut_inside_a_word_of_an_unparsed_sentence():
    row = "{}\t{}\t_\tNOUN\t_\t_\t_\t_\t_\tBunsetuBILabel=B|SpaceAfter=No"
    lines = [row.format(1, "今朝雨"), row.format(2, "降る"), ""]
    text, cuts = "今朝雨降る", [(0, 2, 2), (2, 3, None), (3, 5, None)]
    given = [
        Bunsetsu(a, b, head=head, morphemes=[Morpheme(a, b, *[text[a:b]] * 3, "名詞")])
        for a, b, head in cuts
    ]
    written = _conllu(lines, next(read_conllu(lines, "")), Sentence(text, bunsetsu=given))
    (found,) = read_conllu(written, "")
    assert [(bunsetsu.start, bunsetsu.end, bunsetsu.head) for bunsetsu in found.bunsetsu] == cuts
