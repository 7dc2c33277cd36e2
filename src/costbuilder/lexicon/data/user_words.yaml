# The parts of speech of a user's words. What other tools call them is in ../user_files/names.yaml.
# A user's word behaves as the word of jumandic that stands for its part of speech, written
# `lemma:tag`. One that inflects takes the first whose ending fits its reading, or its spelling if
# it has none.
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
  子音動詞カ行促音便形: {く: 逝く:子音動詞カ行促音便形}
  子音動詞ラ行イ形: {る: 仰る:子音動詞ラ行イ形}
  子音動詞ワ行文語音便形: {う: 問う:子音動詞ワ行文語音便形}
  サ変動詞: {する: 面する:サ変動詞, ずる: 重んずる:ザ変動詞}
  カ変動詞: {くる: やってくる:カ変動詞}
  カ変動詞来: {る: 来る:カ変動詞来}
  ナ形容詞: {だ: 静かだ:ナ形容詞}
  ナノ形容詞: {だ: 高額だ:ナノ形容詞}
  タル形容詞: {たる: 黙々たる:タル形容詞}
  形容詞:
    "[しき]い": 新しい:イ形容詞イ段
    い: 高い:イ形容詞アウオ段
    だ: 静かだ:ナ形容詞
