# The semantic categories of the case network. docs/cases.md says how to use your own.
#
# A word has every category whose condition holds. Its labels are its JUMAN part of speech and
# subdivision, and jumandic's notes in full or cut at a colon or hyphen: カテゴリ:場所-施設 also
# gives カテゴリ:場所. Spaces mean "and", | means "or", ! means "none of", and a list means "any of".
version: 1
categories:
  person: [カテゴリ:人, 人名末尾]
  organization: [カテゴリ:組織・団体, 組織名末尾, 組織名]
  animal: カテゴリ:動物
  plant: カテゴリ:植物
  body part: カテゴリ:動物-部位|カテゴリ:植物-部位
  food: カテゴリ:人工物-食べ物
  clothing: カテゴリ:人工物-衣類
  vehicle: カテゴリ:人工物-乗り物
  money: カテゴリ:人工物-金銭
  artifact: カテゴリ:人工物-その他
  natural object: カテゴリ:自然物
  facility: カテゴリ:場所-施設|カテゴリ:場所-施設部位
  landform: カテゴリ:場所-自然
  position: カテゴリ:場所-機能
  area: [カテゴリ:場所-その他, 地名末尾, 地名]
  shape or colour: カテゴリ:形・模様|カテゴリ:色
  quantity: [カテゴリ:数量, 数詞|名詞性名詞助数辞]
  time: [カテゴリ:時間, 時相名詞]
  activity: サ変名詞
  abstraction: カテゴリ:抽象物 !サ変名詞

  # Domains tell the many abstract nouns apart, and verbs have them too.
  arts: ドメイン:文化・芸術
  recreation: ドメイン:レクリエーション
  sports: ドメイン:スポーツ
  health: ドメイン:健康・医学
  home: ドメイン:家庭・暮らし
  cooking: ドメイン:料理・食事
  transport: ドメイン:交通
  education: ドメイン:教育・学習
  science: ドメイン:科学・技術
  business: ドメイン:ビジネス
  media: ドメイン:メディア
  politics: ドメイン:政治

  personal name: 人名
  place name: 地名
  other name: [固有名詞|組織名, 名詞 自動獲得:Wikipedia !人名|地名]

  # jumandic gives these no category.
  saying or thinking: 補文ト
  action: 動詞
  quality: 形容詞|形容詞性名詞接尾辞
  manner: 副詞|副詞形態指示詞
  formal noun: 形式名詞|副詞的名詞|名詞形態指示詞
