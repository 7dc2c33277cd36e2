# Fewer patterns, each better attested: five classes, and one spelling for each function word.
# It suits a small corpus, or one that mixes polite and plain style.
# docs/pattern-rules.md says how to write rules of your own.
version: 1

classes:
  - name: V # verb: 降る, 勉強する
    match: [{pos: 動詞}, {subpos: 動詞性接尾辞}]
  - name: A # adjective of either kind: 高い, 静かだ, 子供っぽい
    match: [{pos: 形容詞}, {subpos: [形容詞性名詞接尾辞, 形容詞性述語接尾辞]}]
  - name: N # any noun, number or pronoun: 雨, 五人, 来年, こと, これ
    match: [{pos: [名詞, 接尾辞, 接頭辞]}, {subpos: [名詞形態指示詞, 記号]}]
  - name: F # adverb or conjunction: とても, こう, しかし
    match: [{pos: [副詞, 接続詞]}, {subpos: 副詞形態指示詞}]

# Adnominals, interjections, and a bunsetsu with no content word.
otherwise: X

endings: drop

# Each piece, which is one simple or compound function word, goes through these in order.
rewrites:
  # Polite forms become plain: 降りました is Vた, and 降りません is Vない.
  - {regex: "御座い", to: ござい}
  - {regex: "なりません", to: ならない}
  - {regex: "(?:あり|ござい)?ませんでした", to: なかった}
  - {regex: "(?:あり|ござい)?ません", to: ない}
  - {from: [ませ, ございませ], to: ""}
  - {from: [ん, ぬ], to: ない}
  - {from: ございました, to: あった}
  - {from: ございます, to: ある}
  - {regex: "によります", to: による}
  - {regex: "によりまして", to: によって}
  - {regex: "につきまして", to: について}
  - {regex: "におきまして", to: において}
  - {regex: "ました", to: た}
  - {regex: "まして", to: て}
  - {regex: "ましょう", to: う}
  - {from: ます, to: ""}
  - {regex: "でしょう", to: だろう}
  - {regex: "でした", to: だった}
  - {regex: "です", to: だ}

  # One spelling for each word.
  - {regex: "出来", to: でき}
  - {regex: "事(?=[がはもにで])", to: こと}
  - {regex: "為", to: ため}
  - {regex: "様(?=[なにだで])", to: よう}
  - {regex: "無(?=[いくかけ])", to: な}
  - {regex: "欲し", to: ほし}
  - {regex: "下さ", to: くださ}
  - {regex: "頂", to: いただ}
  - {regex: "にたい(?=[しす])", to: に対}
  - {regex: "にかん(?=[しす])", to: に関}
  - {from: 等, to: など}
  - {from: 迄, to: まで}
  - {from: [けど, けれど, けれども, けども], to: けれど}
  - {from: ぐらい, to: くらい}
  - {regex: "^られ", to: れ}
  - {regex: "^させ", to: せ}

  # An auxiliary verb is written as it stands before ます, so that ている and ています are both てい.
  - {regex: "^(い|れ|せ|み|くれ|すぎ|あげ|かね)る$|(?<=でき)る$", to: '\1'}
  - {regex: "^(い|れ|せ|み)よう$", to: '\1う'}
  - {regex: "^(い|お|いただ)く$", to: '\1き'}
  - {regex: "^(しま|もら)う$", to: '\1い'}
  - {from: くる, to: き}
