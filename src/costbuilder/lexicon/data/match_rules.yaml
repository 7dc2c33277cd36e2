# What the corrected backward match, and `paper` scoring, do differently from grammar.yaml.
# `python benchmarks/corrections.py` counts the errors behind each rule. docs/mining.md has them.
# In an example, | is the right boundary and + is the right join.

# Take only the words that the dictionary likes best: 日本に|あった, not 日本|にあった (似合った).
beam: 0

rules:
  # Longest match swallows a noun that is used as an adverb.
  - example: 毎年|会議を開く
    left: 時相名詞 =毎年|=毎月|=毎週|=毎日|=通常|=当時|=当初|=現在|=今日|=今回|=今後|=最近|=近年|=以降|=以来|=以後|=長年|=代々|=今|=将来|=従来
    right: noun_start !時相名詞|副詞的名詞
    join: marked
    split: free
  - example: 昨日|東京で
    left: 時相名詞 =昨日|=きのう|=きょう|=明日|=あす|=昨夜|=今朝|=昨年|=去年|=今年|=来年|=先月|=今月|=来月|=先週|=今週|=来週|=先日|=翌日|=翌年|=同日
    right: 普通名詞|サ変名詞|地名|人名|組織名
    join: marked
    split: free
  - example: 戦後|成立した
    left: 時相名詞 !弱時相名詞|=古代|=中世|=時間|=近代|=現代
    right: サ変名詞|人名|組織名
    join: marked
    split: free
  - example: 3回|優勝した
    left: counter
    right: サ変名詞
    join: marked
    split: free
  - example: 多数|参加した
    left: 普通名詞 =多数|=多く|=複数|=全員|=のち|=いくつか|=通称
    right: noun_start
    join: marked
    split: free
  - example: 法律上|問題がある
    left: 名詞性名詞接尾辞 =上|=ら|=以上|=後|=ほど|=中
    right: [noun_start, 形容詞 !function]
    join: marked
    split: free
  - example: 直接|交渉する
    left: [副詞 =以下|=直接|=本来|=元来|=実際, 形容詞 語幹 =直接だ|=わずかだ]
    right: noun_start
    join: marked
    split: free
  - example: 1990年|大阪で
    left: "counter カテゴリ:時間"
    right: 地名
    join: marked
    split: free

  # It joins a measure to its name, and a name to what it is.
  - example: 全長|約20メートル
    left: 普通名詞|サ変名詞
    right: 名詞接頭辞 =約
    join: marked
    split: free
  - example: 面積|300平方キロ
    left: "普通名詞|サ変名詞 カテゴリ:数量"
    right: 数詞
    join: marked
    split: free
  - example: 首都|マニラ
    left: 普通名詞 =首都|=都市|=州都
    right: 地名|人名
    join: marked
    split: free
  - example: 「速い」|ことが
    left: 括弧終 =」
    right: noun_start
    join: marked
    split: free
  - example: 1900年 - |1950年
    left: "sign !=:"
    right: 数詞
    space: true
    join: marked
    split: free

  # It takes a verb that ends a clause for the start of a compound.
  - example: 法律により|定める
    left: continuative =よる
    right: 動詞 !function
    join: marked
    split: free

  # It cuts a name written in hiragana at what looks like an adverb.
  - example: こう+くうき
    left: 副詞形態指示詞 length2
    right: 名詞 hiragana !formal
    join: free
    split: marked
  - example: いっかん+こう
    left: 名詞 hiragana !formal|function
    right: 副詞形態指示詞 length2
    join: free
    split: marked

  # From the `long` gold, where these go either way about as often.
  - example: 実際|廃止された
    units: long
    left: adverb kanji
    right: noun_start
    join: marked
    split: free
  - example: 料理|全然
    units: long
    left: noun_part
    right: adverb kanji
    join: marked
    split: free
  - example: 長野県|松本市
    units: long
    left: 名詞性特殊接尾辞
    right: 地名|人名
    join: marked
    split: free
  - example: 「春」+シリーズ
    units: long
    left: 括弧終
    right: 普通名詞
    join: free
    split: marked
