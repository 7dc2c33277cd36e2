# How a bunsetsu's `word` is made from its last content word. Conditions on JUMAN's tags are written
# as in docs/grammar.md. The light verbs, as in 回復する, are those of dependency/data/words.yaml.

# These keep the word before them: 東京都, 高さ.
suffix: 接尾辞
# A prefix is left out, but for one that a light verb needs: お願いする. ご説明する is 説明する.
prefix: 接頭辞
needs_no_prefix: サ変名詞

# A word that ends in a suffix has the part of speech that the suffix makes.
parts_of_speech:
  名詞: 名詞性名詞接尾辞|名詞性名詞助数辞|名詞性特殊接尾辞|名詞性述語接尾辞
  形容詞: 形容詞性名詞接尾辞|形容詞性述語接尾辞
  動詞: 動詞性接尾辞
