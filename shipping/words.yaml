# Which of SudachiDict's short words are added to jumandic's.

# A word's cost is that of its kind, less this much for each factor of e in its count.
costs: {per_log_count: 700, least: 6000}

# A word of two kanji must be at least this share of the places where the two meet.
min_share_whole: 0.25

# unidic          the start of the word's tags. A word is of the first kind that fits
# tag, notes      what it becomes
# min_count       in the raw corpora, by script. A script that is not named is not added
# unseen          how many more to add, of `unseen_lengths` kanji, by their cost in SudachiDict
#                 when they stand `before` this text
# cut_if          JUMAN cuts a word whose two halves have these tags, and are long or short (1 letter)
kinds:
  - unidic: 名詞 普通名詞 サ変可能
    tag: 名詞 サ変名詞
    cost: 8500
    min_length: 2
    min_count: {kanji: 1, mixed: 1, katakana: 2}
    unseen: 4000
    unseen_lengths: [2]
    before: を
    cut_if: &compounds
      - [名詞 long, 名詞]
      - [名詞 long, 接尾辞]
      - [名詞, 名詞 long]
      - [接頭辞, 名詞 long]
      - [接頭辞, 動詞 long]
      - [数詞, 名詞性名詞助数辞]
      - [数詞, 数詞]
      - [名詞, 助詞]
      - [名詞, 動詞 long]
      - [動詞 long, 動詞 long]
      - [動詞 long, 名詞]
      - [動詞 long, 接尾辞]
      - [形容詞 long, 接尾辞]
  - unidic: 名詞 普通名詞
    tag: 名詞 普通名詞
    cost: 9500
    min_count: {kanji: 1, mixed: 1, katakana: 2}
    unseen: 18000
    unseen_lengths: [1, 2]
    before: を
    cut_if: *compounds
  - unidic: 名詞 固有名詞 人名 姓
    tag: 名詞 人名
    notes: 人名:日本:姓
    cost: 10000
    min_count: {kanji: 1, mixed: 1}
    unseen: 12000
    unseen_lengths: [2, 3]
    before: さん
    cut_if: &names
      - [名詞 long, 接尾辞]
      - [数詞, 名詞性名詞助数辞]
      - [名詞, 助詞]
  - unidic: 名詞 固有名詞 人名 名
    tag: 名詞 人名
    notes: 人名:日本:名
    cost: 10000
    min_count: {kanji: 1, mixed: 1}
    unseen: 32000
    unseen_lengths: [2, 3]
    before: さん
    cut_if: [[数詞, 名詞性名詞助数辞], [名詞, 助詞], [普通名詞 long, 接尾辞]]
  - unidic: 名詞 固有名詞 人名 一般
    tag: 名詞 人名
    notes: 人名:外国
    cost: 10000
    min_count: {kanji: 1, katakana: 2}
    cut_if: [[人名, 人名], [数詞, 名詞性名詞助数辞], [名詞 long, 接尾辞]]
  - unidic: 名詞 固有名詞 地名
    tag: 名詞 地名
    cost: 10000
    min_count: {kanji: 1, mixed: 1, katakana: 2}
    unseen: 3000
    unseen_lengths: [2]
    before: 市
    cut_if: *compounds
  - unidic: 名詞 固有名詞 一般
    tag: 名詞 普通名詞
    cost: 9500
    min_count: {kanji: 1, katakana: 2}
    unseen: 3000
    unseen_lengths: [2]
    before: の
    cut_if: *compounds
  - unidic: 副詞
    tag: 副詞
    cost: 9500
    min_length: 2
    min_count: {kanji: 3}
  - unidic: 動詞 一般
    tag: 動詞
    cost: 10000
    min_count: {mixed: 3, katakana_stem: 0}
    cut_if: [[動詞 long, 動詞], [動詞, 接尾辞], [名詞, 動詞 long], [形容詞, 接尾辞]]
  - unidic: 形容詞 一般
    tag: 形容詞
    cost: 9500
    min_count: {mixed: 3, katakana_stem: 0}
    cut_if: [[動詞, 接尾辞], [名詞, 接尾辞], [名詞 long, 形容詞 long]]

# For each of UniDic's inflection types, a word of jumandic that inflects so.
inflections:
  {五段-カ行: 書く, 五段-ガ行: 泳ぐ, 五段-サ行: 話す, 五段-タ行: 待つ, 五段-バ行: 遊ぶ, 五段-マ行: 読む,
   五段-ラ行: 取る, 五段-ワア行: 買う, 上一段-カ行: 食べる, 上一段-マ行: 食べる, 上一段-ラ行: 食べる,
   上一段-バ行: 食べる, 上一段-ザ行: 食べる, 下一段-ア行: 食べる, 下一段-カ行: 食べる, 下一段-ガ行: 食べる,
   下一段-サ行: 食べる, 下一段-タ行: 食べる, 下一段-ナ行: 食べる, 下一段-バ行: 食べる, 下一段-マ行: 食べる,
   下一段-ラ行: 食べる, 形容詞: 高い}

# What the two halves of a name in people.yaml become.
people: {cost: 6000, letter_cost: 8500, notes: ["人名:日本:姓", "人名:日本:名"]}

# Words that came into use since the corpora were gathered. Model-written. The others are chosen by
# their counts, which these cannot have.
recent:
  - tag: 名詞 普通名詞
    cost: 7500
    words: >-
      サブスク サブスクリプション インスタ インスタグラム インフルエンサー ユーチューバー ティックトック
      ハッシュタグ スクショ フォロワー ストーリーズ リプ アカ ソシャゲ ガチャ ボカロ コスパ タイパ
      メタバース ブロックチェーン ビットコイン フィンテック キャッシュレス セルフレジ モバイルバッテリー
      ドローン チャットボット プロンプト ディープフェイク ディープラーニング ランサムウェア サイバー
      フェイクニュース ファクトチェック ビッグデータ スタートアップ ユニコーン サプライチェーン レアアース
      インバウンド オーバーツーリズム ライドシェア カーシェア シェアハウス タワマン グランピング サウナー
      テレワーク リモートワーク ワーケーション ウェビナー リスキリング ギグワーカー フリーランス ワンオペ
      パワハラ モラハラ マタハラ カスハラ アカハラ コンプラ ガバナンス ダイバーシティ ジェンダー
      トランスジェンダー ヤングケアラー フレイル ウェルビーイング マインドフルネス サステナビリティ
      カーボンニュートラル マイクロプラスチック フードロス エコバッグ ヴィーガン ビーガン タピオカ
      コロナ オミクロン パンデミック クラスター ロックダウン ソーシャルディスタンス フェイスシールド
      マイナ マイナンバー インボイス クラウドファンディング クラファン フリマ メルカリ ペイペイ
      マッチングアプリ ママ友=ままとも ワーママ イクメン アラサー アラフォー アラフィフ リア充=りあじゅう
      陽キャ=ようきゃ 陰キャ=いんきゃ メンタル ルーティン ハイボール スイーツ ノンアル ポリコレ
      ヘイトスピーチ ポピュリズム ブレグジット アベノミクス レガシー エビデンス パワポ ズーム
      推し=おし 推し活=おしかつ 終活=しゅうかつ 妊活=にんかつ 朝活=あさかつ 保活=ほかつ ポイ活=ぽいかつ
      民泊=みんぱく 人流=じんりゅう 黙食=もくしょく 時短=じたん 置き配=おきはい 闇バイト=やみばいと
      親ガチャ=おやがちゃ 毒親=どくおや 裏金=うらがね 既読=きどく 未読=みどく 爆買い=ばくがい
  - tag: 名詞 サ変名詞
    cost: 7500
    words: リツイート リポスト ブロック ミュート ログイン アプデ コピペ リモート リスケ シェア 自撮り=じどり

# Lemmas whose examples are left out of the decision lists. SudachiPy mostly has one reading for
# those that are `misread`. Wikipedia is no guide to those that are `unlearned` either, so
# readings.yaml decides alone.
misread: 言う 何 何も 何か 何より 何もかも 何とか 人 私 頃 施工 方々 主として
unlearned: 行く 行う 今日 昨日 身体
# Endings of verbs whose lemma is a convention, which only the gold can teach: 属す or 属する.
two_lemmas: す する じる ずる

whole_names:
  length: 3
  tag: 名詞 人名
  notes: 人名:外国
  cost: 9000
  # Common family names of China and Korea, with their readings.
  families: >-
    王=おう|わん 李=り|い 張=ちょう|ちゃん 劉=りゅう 陳=ちん|ちぇん 楊=よう|やん 黄=こう|ふぁん
    趙=ちょう|ちょ 呉=ご|お 周=しゅう 徐=じょ|そ 孫=そん 馬=ば 朱=しゅ 胡=こ 郭=かく 何=か 高=こう|こ
    林=りん|いむ 羅=ら 鄭=てい|ちょん 梁=りょう|やん 謝=しゃ 宋=そう|そん 唐=とう 許=きょ|ほ 韓=かん|はん
    馮=ふう 鄧=とう 曹=そう 彭=ほう 曽=そう 蕭=しょう 董=とう 袁=えん 潘=はん|ぱん 蒋=しょう 蔡=さい
    杜=と 葉=よう 程=てい 蘇=そ 魏=ぎ 呂=りょ 丁=てい 沈=しん 姚=よう 盧=ろ|の 姜=きょう|かん
    崔=さい|ちぇ 汪=おう 范=はん 金=きん|きむ 毛=もう 江=こう 温=おん 習=しゅう 頼=らい 薄=はく 秦=しん
    朴=ぼく|ぱく 尹=いん|ゆん 文=ぶん|むん 全=ぜん|ちょん 申=しん 権=けん|くぉん 安=あん 柳=りゅう|ゆ
    洪=こう|ほん 孔=こう 孟=もう 康=こう 魯=ろ
