# The paper's patterns: the content word as one of 12 classes, then the function words as written.
# N, V, A and F are the paper's own; the other classes are reconstructed.
# docs/pattern-rules.md says how to write rules of your own.
version: 1

# A bunsetsu has the class of its last content word, and a word that of the first match.
classes:
  - name: D # pronoun: これ, そこ, 彼, 私, 何
    match:
      - {subpos: 名詞形態指示詞}
      - {subpos: 数詞, lemma: [何, なに, なん]}
      - subpos: 普通名詞
        lemma: [私, わたし, わたくし, あたし, 僕, ぼく, 俺, おれ, 我々, われわれ, あなた, 君, きみ, お前,
                おまえ, 彼, 彼女, 彼ら, あいつ, こいつ, そいつ, 誰, だれ, 何, なに]
  - name: Q # number, counter: 3, 五人
    match: {subpos: [数詞, 名詞性名詞助数辞]}
  - name: T # time noun: 今日, 来年
    match: {subpos: 時相名詞}
  - name: M # formal noun: こと, ため
    match: {subpos: [形式名詞, 副詞的名詞]}
  - name: V # verb: 降る, 勉強する
    match: [{pos: 動詞}, {subpos: 動詞性接尾辞}]
  - name: A # i-adjective: 高い, 子供っぽい
    match: {inflection_type: [イ形容詞アウオ段, イ形容詞イ段, イ形容詞イ段特殊]}
  - name: N # a na-adjective's stem before a particle: 自由へ
    match: {pos: 形容詞, category: 抽象物}
  - name: K # na-adjective: 静かだ, 国際的だ
    match: [{pos: 形容詞}, {subpos: [形容詞性名詞接尾辞, 形容詞性述語接尾辞]}]
  - name: N # noun: 雨, 東京, 勉強, 田中さん, 高さ, プランB
    match: [{pos: [名詞, 接尾辞, 接頭辞]}, {subpos: 記号}]
  - name: F # adverb: とても, こう
    match: [{pos: 副詞}, {subpos: 副詞形態指示詞}]
  - name: R # adnominal: あらゆる, この
    match: [{pos: 連体詞}, {subpos: 連体詞形態指示詞}]
  - name: C # conjunction: しかし
    match: {pos: 接続詞}

# Interjections, and a bunsetsu with no content word.
otherwise: I

# 降った is Vた. With `keep` it would be Vった.
endings: drop
