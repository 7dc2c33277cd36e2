# What the parser knows of words. Conditions on JUMAN's tags are written as in docs/grammar.md.

roles:
  particle: 助詞
  comma: 読点
  opening: 括弧始
  closing: 括弧終
  number: 数詞
  name: 人名|地名|組織名|固有名詞
  predicate: [動詞|形容詞|判定詞|助動詞|動詞性接尾辞|形容詞性述語接尾辞]

# After another content word these only make it a verb: the node of 接続する is 接続.
light_verbs: [する, できる, 出来る, なさる, いたす, 致す]

# The parser tracks which of these a head already has, and which lie on the way to it.
particles: [は, が, を, に, と, で, も, から, の]

# The relation of a bunsetsu that ends in particles is those particles. Any other takes the first
# name here that fits its last word, or else that word's inflected form, or its part of speech.
relations:
  連体: 基本形|タ形|ダ列基本連体形|ダ列特殊連体形|ダ列タ形|デアル列基本形|デアル列タ形|文語連体形|ダ列文語連体形
  テ形: タ系連用テ形|ダ列タ系連用テ形|デアル列タ系連用テ形|デス列タ系連用テ形
  連用: 基本連用形|デアル列基本連用形|文語連用形
  条件: 基本条件形|タ系条件形|ダ列基本条件形|デアル列基本条件形
  名詞: [名詞, 接尾辞 名詞性名詞接尾辞|名詞性名詞助数辞|名詞性特殊接尾辞|名詞性述語接尾辞]

# 接続した機器 says the same of its two words as 機器を接続する.
relative_clause: 連体
arguments: [が, を]
