# What a user's dictionary may say. A user's word behaves as the word of jumandic that stands for
# its part of speech, written `lemma:tag`. One that inflects takes the first whose ending fits its
# reading, or its spelling if it has none.
parts_of_speech:
  名詞: 机:普通名詞
  サ変名詞: 演奏:サ変名詞
  固有名詞: 平成:固有名詞
  人名: 田中:人名
  地名: 横浜:地名
  組織名: ソニー:組織名
  時相名詞: 翌朝:時相名詞
  副詞: じっくり:副詞
  連体詞: あらゆる:連体詞
  接続詞: しかも:接続詞
  感動詞: おはよう:感動詞
  動詞:
    "[いきぎしじちにひびみりえけげせぜてでねへべめれ]る": 並べる:母音動詞
    る: 削る:子音動詞ラ行
    う: 買う:子音動詞ワ行
    く: 焼く:子音動詞カ行
    ぐ: 泳ぐ:子音動詞ガ行
    す: 貸す:子音動詞サ行
    つ: 勝つ:子音動詞タ行
    ぬ: 死ぬ:子音動詞ナ行
    ぶ: 遊ぶ:子音動詞バ行
    む: 読む:子音動詞マ行
  # For a verb such as しゃべる, which its ending would put with 並べる.
  子音動詞ラ行: {る: 削る:子音動詞ラ行}
  母音動詞: {る: 並べる:母音動詞}
  形容詞:
    "[しき]い": 新しい:イ形容詞イ段
    い: 高い:イ形容詞アウオ段
    だ: 静かだ:ナ形容詞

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
