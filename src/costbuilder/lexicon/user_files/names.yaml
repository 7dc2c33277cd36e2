other_names:
  普通名詞: 名詞
  一般: 名詞
  noun: 名詞
  proper noun: 固有名詞
  propn: 固有名詞
  person: 人名
  place: 地名
  地域: 地名
  organization: 組織名
  組織: 組織名
  adverb: 副詞
  conjunction: 接続詞
  interjection: 感動詞
  verb: 動詞
  adjective: 形容詞

headers:
  {word: word, surface: word, 単語: word, 語: word, 表記: word, 表層形: word, 見出し: word, 見出し語: word,
   pos: pos, part of speech: pos, part_of_speech: pos, 品詞: pos,
   reading: reading, 読み: reading, よみ: reading, 読み方: reading,
   lemma: lemma, 原形: lemma, 基本形: lemma, 見出し形: lemma}
