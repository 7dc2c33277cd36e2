# Each description ends the error message "expected ...". Every scalar is read as text.
$schema: https://json-schema.org/draft/2020-12/schema
description: "lines of the form `key: value`"
type: object
additionalProperties: false
required: [version, classes, otherwise]
properties:
  version: { description: "version 1 or 2", enum: ["1", "2"] }
  classes: { $ref: "#/$defs/classes" }
  function_classes: { $ref: "#/$defs/classes" }
  otherwise: { $ref: "#/$defs/name" }
  as_written: { $ref: "#/$defs/conditions" }
  endings: { description: a choice for endings, enum: [drop, keep] }
  rewrites:
    description: a list of up to 1000 rewrites
    type: array
    maxItems: 1000
    items:
      description: a rewrite, with `from` or `regex`, and `to`
      type: object
      additionalProperties: false
      required: [to]
      properties:
        from: { $ref: "#/$defs/words" }
        regex: { $ref: "#/$defs/word" }
        to: { description: text of up to 200 characters, type: string, maxLength: 200 }
  pattern_rewrites:
    description: a list of up to 1000 rewrites
    type: array
    maxItems: 1000
    items:
      description: a rewrite, with `from` or `whole`, and `to`
      type: object
      additionalProperties: false
      required: [to]
      properties:
        from: { $ref: "#/$defs/words" }
        whole: { $ref: "#/$defs/words" }
        to: { $ref: "#/$defs/word" }

$defs:
  classes:
    description: a list of up to 1000 classes
    type: array
    maxItems: 1000
    items:
      description: a class, with `name` and `match`
      type: object
      additionalProperties: false
      required: [name, match]
      properties:
        name: { $ref: "#/$defs/name" }
        match: { $ref: "#/$defs/conditions" }
  words:
    if: { type: array }
    then: { $ref: "#/$defs/some", items: { $ref: "#/$defs/word" } }
    else: { $ref: "#/$defs/word" }
  some: { description: a list that is not empty, minItems: 1 }
  word: { description: text of 1 to 200 characters, type: string, minLength: 1, maxLength: 200 }
  name:
    description: a class name of 1 to 16 letters or digits
    type: string
    pattern: ^\w{1,16}(?!\n)$
  conditions:
    if: { type: array }
    then:
      description: a list of up to 1000 conditions
      maxItems: 1000
      items: { $ref: "#/$defs/condition" }
    else: { $ref: "#/$defs/condition" }
  condition:
    description: "a condition such as {pos: 名詞}"
    type: object
    additionalProperties: false
    minProperties: 1
    properties:
      pos:
        if: { type: array }
        then: { $ref: "#/$defs/some", items: { $ref: "#/$defs/pos" } }
        else: { $ref: "#/$defs/pos" }
      subpos:
        if: { type: array }
        then: { $ref: "#/$defs/some", items: { $ref: "#/$defs/subpos" } }
        else: { $ref: "#/$defs/subpos" }
      inflection_type:
        if: { type: array }
        then: { $ref: "#/$defs/some", items: { $ref: "#/$defs/inflection_type" } }
        else: { $ref: "#/$defs/inflection_type" }
      category:
        if: { type: array }
        then: { $ref: "#/$defs/some", items: { $ref: "#/$defs/category" } }
        else: { $ref: "#/$defs/category" }
      domain:
        if: { type: array }
        then: { $ref: "#/$defs/some", items: { $ref: "#/$defs/domain" } }
        else: { $ref: "#/$defs/domain" }
      lemma: { $ref: "#/$defs/words" }

  # The values that jumandic has.
  pos:
    description: a JUMAN part of speech
    enum:
      [判定詞, 副詞, 助動詞, 助詞, 動詞, 名詞, 形容詞, 感動詞, 指示詞, 接尾辞,
       接続詞, 接頭辞, 特殊, 連体詞]
  subpos:
    description: a JUMAN subclass
    enum:
      [イ形容詞接頭辞, サ変名詞, ナ形容詞接頭辞, 人名, 副助詞, 副詞形態指示詞, 副詞的名詞,
       動詞性接尾辞, 動詞接頭辞, 句点, 名詞形態指示詞, 名詞性名詞助数辞, 名詞性名詞接尾辞,
       名詞性特殊接尾辞, 名詞性述語接尾辞, 名詞接頭辞, 固有名詞, 地名, 形容詞性名詞接尾辞,
       形容詞性述語接尾辞, 形式名詞, 括弧始, 括弧終, 接続助詞, 数詞, 時相名詞, 普通名詞,
       格助詞, 空白, 終助詞, 組織名, 記号, 読点, 連体詞形態指示詞]
  inflection_type:
    description: a JUMAN inflection type
    enum:
      [イ形容詞アウオ段, イ形容詞イ段, イ形容詞イ段特殊, カ変動詞, カ変動詞来, サ変動詞,
       ザ変動詞, タル形容詞, ナノ形容詞, ナ形容詞, ナ形容詞特殊, 判定詞, 助動詞く型,
       助動詞そうだ型, 助動詞だろう型, 助動詞ぬ型, 動詞性接尾辞うる型, 動詞性接尾辞ます型,
       子音動詞カ行, 子音動詞カ行促音便形, 子音動詞ガ行, 子音動詞サ行, 子音動詞タ行,
       子音動詞ナ行, 子音動詞バ行, 子音動詞マ行, 子音動詞ラ行, 子音動詞ラ行イ形, 子音動詞ワ行,
       子音動詞ワ行文語音便形, 母音動詞, 無活用型]
  category:
    description: a JUMAN category
    enum:
      [人, 人工物, 人工物-その他, 人工物-乗り物, 人工物-衣類, 人工物-金銭,
       人工物-食べ物, 動物, 動物-部位, 場所, 場所-その他, 場所-施設,
       場所-施設部位, 場所-機能, 場所-自然, 形・模様, 抽象物, 数量, 時間, 植物,
       植物-部位, 組織・団体, 自然物, 色]
  domain:
    description: a JUMAN domain
    enum:
      [スポーツ, ビジネス, メディア, レクリエーション, 交通, 健康・医学, 家庭・暮らし,
       政治, 教育・学習, 文化・芸術, 料理・食事, 無し, 科学・技術]
