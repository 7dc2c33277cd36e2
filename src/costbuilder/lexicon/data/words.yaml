# Which words the lexicon holds. docs/grammar.md explains the conditions.

# Entries of jumandic that are left out.
ignored:
  - 動詞|動詞性接尾辞 語幹
  - タ接連用形|省略意志形|タ系省略推量形|基本省略推量形|ダ列タ系省略推量形|デアル列タ系省略推量形
  - デアル列基本省略推量形|デス列タ系省略推量形|デス列タ系推量形|デス列タ系連用タリ形|タ系推量形|デアル列タ系推量形
  - ヤ列タ形|ヤ列タ系推量形|ヤ列タ系条件形|ヤ列タ系省略推量形|ヤ列タ系連用タリ形|ヤ列基本省略推量形
  - 形容詞|接尾辞|助動詞 ヤ列基本形|ヤ列基本推量形
  - 判定詞 語幹
  - 音便条件形２ !接尾辞
  - 助動詞ぬ型 タ形|タ系条件形
  - 空白
  - 数詞 =.|=・
  # One kana is almost never a noun (の for 野, は for 歯), but it fits anywhere.
  - 普通名詞|サ変名詞|時相名詞|人名|地名 hiragana length1

# Entries that are used only as function_words.yaml lists them.
function_only:
  - 助詞|助動詞|判定詞|動詞性接尾辞|形容詞性述語接尾辞
  - 形式名詞 =の|=ん

# Left out of patterns.
punctuation: 特殊

# jumandic has these auxiliaries with broken UTF-8 after their first letter.
repairs: {ま: まい, で: です}

# jumandic lists 動き and 流れ only as verbs.
derived:
  - {from: 動詞 基本連用形 kanji !length1 !=する, tag: 名詞 普通名詞, extra_cost: 1000}
  - {from: 動詞 基本連用形 hiragana !length1|length2, tag: 名詞 普通名詞, extra_cost: 1000}

# Words that jumandic lacks, as `surface` or `surface=reading`.
added:
  - {tag: 特殊 括弧始, cost: 0, words: "‘ 〝 〖 ≪ «"}
  - {tag: 特殊 括弧終, cost: 0, words: "’ 〟 〗 ≫ »"}
  - {tag: 特殊 括弧始, cost: 3000, words: "\" '"}
  - {tag: 特殊 括弧終, cost: 3000, words: "\" '"}
  - tag: 接続詞
    cost: 7000
    words: あるいは 或いは=あるいは ないし 又=また

# Words made from a run of characters. Models of one shape stand together.
unknown:
  - {shape: kanji, tag: 名詞 普通名詞, cost: 9000, per_character: 1000}
  - {shape: kanji, tag: 名詞 人名, cost: 10000, per_character: 1000}
  - {shape: katakana, tag: 名詞 普通名詞, cost: 8300}
  - {shape: katakana, tag: 名詞 人名, cost: 8300}
  - {shape: letters, tag: 名詞 普通名詞, cost: 7000}
  - {shape: number, tag: 名詞 数詞, cost: 9000}
  - {shape: address, tag: 名詞 普通名詞, cost: 7000}
  - {shape: symbol, tag: 特殊 記号, cost: 6000}
  # ー or っ that draws out a hiragana word.
  - {shape: drawl, tag: 特殊 記号, cost: 6000}
  # One hiragana at which no word starts.
  - {shape: kana, tag: 名詞 普通名詞, cost: 16000}
  # Hiragana up to a pause, as a reading or a name is written.
  - {shape: reading, tag: 名詞 普通名詞, cost: 9000, per_character: 1500}

# Shapes that are not flagged as unknown words.
known_shapes: [number, symbol, drawl]

characters:
  numerals: 〇一二三四五六七八九十百千万億兆
  separators: ",."
  drawls: ーっぁぃぅぇぉ
  full_stops: 。

# Notes of jumandic that pattern rules and learned models can see.
kept_notes: [カテゴリ, ドメイン, 人名, 地名, 組織名, 自動獲得, 弱時相名詞, 付属動詞候補, 補文ト, 修飾, 漢字読み]

# How `~` and `polite` of function_words.yaml go on from each form of a verb.
variants:
  negative:
    未然形: (ない:接尾辞*|ぬ:助動詞*)
    基本連用形: ませ:未然形 ん:ぬ
  polite:
    タ系連用テ形: {基本連用形: まして:接尾辞}
    タ形: {基本連用形: ました:接尾辞}
    基本形: {基本連用形: ます:接尾辞}

# The paper's cut of an inflected word into stem, ending and function word: 降/っ/た.
inflection:
  # Letters of the dictionary form that are not stem, where that is not one.
  dictionary_form_ending:
    {サ変動詞: 2, ザ変動詞: 2, カ変動詞: 2, タル形容詞: 2, 動詞性接尾辞ます型: 2, 動詞性接尾辞うる型: 2, 助動詞だろう型: 3, 無活用型: 0}
  # Letters that are a function word, by how the form's name ends. The first that fits counts.
  tails:
    {タ形: 1, テ形: 1, タリ形: 2, タ系条件形: 2, タ系推量形: 3, チャ形: 2, ジャ形: 2, 基本条件形: 1, 文語条件形: 1, 意志形: 1, 基本推量形: 1}
  # In these forms the ending is an auxiliary, and stays in the pattern: 静か/である.
  auxiliary_forms: [デアル列, デス列]
