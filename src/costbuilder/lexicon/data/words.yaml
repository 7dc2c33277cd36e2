# Which words the lexicon holds. docs/grammar.md explains the conditions.

# Entries of jumandic that are left out.
ignored:
  - 動詞|動詞性接尾辞 語幹
  - タ接連用形|省略意志形|タ系省略推量形|基本省略推量形|ダ列タ系省略推量形|デアル列タ系省略推量形
  - デアル列基本省略推量形|デス列タ系省略推量形|デス列タ系推量形|デス列タ系連用タリ形|タ系推量形|デアル列タ系推量形
  - ヤ列タ形|ヤ列タ系推量形|ヤ列タ系条件形|ヤ列タ系省略推量形|ヤ列タ系連用タリ形|ヤ列基本省略推量形
  - 形容詞|接尾辞|助動詞 ヤ列基本形|ヤ列基本推量形
  - 判定詞 語幹
  - 音便条件形２ !接尾辞
  - 助動詞ぬ型 タ形|タ系条件形
  - 空白
  - 形容詞 語幹 hiragana length1
  # Contractions that jumandic took for words of their own.
  - 形容詞 =分かんない|=すごーい
  - 動詞 =っぱなす
  - 名詞 =ださい
  # Words that are written in kanji, and in kana would cut up others: 食べた/りする (利する).
  - 動詞 =りする|=もする|=かする|=ぎする|=きする|=しする|=じする|=ふする|=わする|=だする|=しょする|=ぎょする|=もす|=ます
  - 名詞 =たい|=かどう
  - 名詞 =および|=即ち|=して|=いく|=その
  - 数詞 =.|=・
  # The rarer of two tags that no context tells apart. They would split a word between two patterns.
  - 感動詞 =さて|=それでは
  # One kana is almost never a noun (の for 野, は for 歯), but it fits anywhere.
  - 普通名詞|サ変名詞|時相名詞|人名|地名 hiragana length1

# Entries that are used only as function_words.yaml lists them.
function_only:
  - 助詞|助動詞|判定詞|動詞性接尾辞|形容詞性述語接尾辞
  - 形式名詞 =の|=ん

# Entries from which function_words.yaml spells nothing.
content_only: honorific|exclaimed|after_suffix

# Entries that are two bunsetsu in `long`: こう｜した, その｜後.
kyoto_only:
  - =こうした|=そうした|=ああした|=こうして|=そうして|=どうした|=こういう|=そういう|=どういう|=こういった|=そういった|=どういった 指示詞
  - =こうする|=そうする 動詞 hiragana
  - =間もなく|=このような|=そのような|=あのような|=どのような|=このように|=そのように|=あのように|=どのように
  - =その後|=この後|=その他|=その頃|=この頃|=そのころ|=そのまま|=このまま|=そのもの|=この際|=この前|=その実|=そのほか|=そのうち|=その分|=この世

# Left out of patterns.
punctuation: 特殊 !letters

# jumandic has these auxiliaries with broken UTF-8 after their first letter.
repairs: {ま: まい, で: です}

# jumandic lists 動き and 流れ only as verbs.
derived:
  - {from: also_noun, tag: 名詞 普通名詞, extra_cost: 1000}

# Other spellings of a word, with its lemma. `endings` says what becomes what, `as` gives labels,
# and `form` and `notes` replace the word's own. `like` starts the tag whose costs it has beside other
# words. A function word's spellings are in its `*`, but have no `as`.
respelled:
  # 分かん/ない, 信じ/らん/ない
  - {from: 子音動詞ラ行 未然形 動詞 !length1|=ある, endings: {ら: ん}, as: nasal, extra_cost: 1500}
  - {from: 動詞 未然形 =くれる|=足りる, endings: {れ: ん, り: ん}, as: nasal, extra_cost: 1500}
  - {from: 接尾辞 未然形 =られる|=くれる, endings: {れ: ん}, extra_cost: 1500}
  # 何/すん/の, 来ん/な
  - from: [動詞 基本形 mixed, 動詞 基本形 =する|=やる|=ある|=くる|=なる|=いる|=わかる|=できる|=ふざける]
    endings: {る: ん}
    as: clipped
    extra_cost: 3000
  # 読んど/く, 忘れち/まう
  - {from: verbal タ系連用テ形 !接尾辞, endings: {て: と, で: ど}, as: before_oku, extra_cost: 1000}
  - {from: verbal タ系連用テ形 !接尾辞, endings: {て: ち, で: じ}, as: before_shimau, extra_cost: 1000}
  # 帰ろ, 行き/ましょ
  - from: [動詞 意志形 mixed, 接尾辞 意志形 =ます]
    endings: {ろう: ろ, こう: こ, ごう: ご, ぼう: ぼ, おう: お, しょう: しょ}
    extra_cost: 4000
  # すげえ, 知ら/ねえ
  - from: 形容詞|形容詞性述語接尾辞 基本形 イ形容詞アウオ段
    endings:
      {ない: ねえ, たい: てえ, かい: けえ, がい: げえ, さい: せえ, ざい: ぜえ, ばい: べえ, まい: めえ,
       らい: れえ, ごい: げえ, どい: でえ, ろい: れえ, そい: せえ, るい: りい, むい: みい, つい: ちい}
    extra_cost: 1500
  # 良さ/そう, な/さ/すぎる
  - {from: 形容詞 基本形 =よい|=良い|=ない|=無い, endings: {い: さ}, form: 語幹, as: sa_stem, extra_cost: 0}
  # 寒っ！
  - {from: [形容詞 基本形 イ形容詞アウオ段 mixed, 形容詞 基本形 イ形容詞アウオ段 hiragana !length2], endings: {い: っ}, as: exclaimed, extra_cost: 2000}
  # お/帰り/に/なる. A rule sees only two words, so these twins stand for "in an honorific".
  - {from: 名詞接頭辞 =お|=ご|=御, endings: {"": ""}, as: honorific_prefix, extra_cost: -5000}
  - from: [continuative 動詞 kanji, continuative 動詞 !length1|katakana, サ変名詞 kanji]
    endings: {"": ""}
    like: 名詞 サ変名詞 * *
    as: honorific
    extra_cost: 1000
  # 見え/なく|なる: JUMAN has a suffix here, and finds the verb unlikely.
  - {from: 動詞 =なる 子音動詞ラ行, endings: {"": ""}, like: 接尾辞 動詞性接尾辞, as: after_suffix, extra_cost: -1000}
  # 十分です is seldom ten minutes, which most text writes in digits.
  - {from: 形容詞 =十分だ clause, endings: {"": ""}, extra_cost: -2500}
  # 自由/へ/の: JUMAN tags the stem as an adjective, but patterns take it for the noun that it is.
  - {from: 形容詞 na_type 語幹, endings: {"": ""}, notes: "カテゴリ:抽象物", as: stem_as_noun, extra_cost: 0}

# Words that jumandic lacks or thinks too rare, and that inflect `like` one of its own.
inflected:
  - like: 高い:形容詞
    cost: 7500
    words: >-
      やばい ヤバい でかい デカい きもい キモい うざい ウザい ださい ダサい えぐい エグい エモい ちゃらい
      チャラい しょぼい ショボい めんどい めんどくさい だるい ダルい むずい ムズい はずい きしょい
      ちょろい せこい ぼろい グロい しんどい すんごい すっごい でっかい ちっちゃい ちっこい あったかい
      おもろい ずるい つまんない くだんない しょうもない しょうがない うっさい
  - {like: 帰る:子音動詞ラ行, cost: 8500, words: びびる ビビる バズる ググる ディスる サボる ハマる パクる ミスる テンパる キョドる しくじる だべる デコる ハブる}
  - {like: 食べる:母音動詞, cost: 8500, words: キレる ウケる バレる モテる ぶっちゃける}
  - {like: 書く:子音動詞カ行, cost: 8500, words: むかつく ムカつく イラつく}
  # What is left of おく, いく, しまう and あげる in 読んどく, 持ってく, 忘れちまう and 貸したげる.
  - {like: おく:接尾辞, cost: 11000, words: く}
  - {like: いく:接尾辞, cost: 14000, words: く}
  - {like: しまう:接尾辞, cost: 11000, words: まう}
  - {like: くれる:接尾辞, cost: 11000, words: げる}

# Words that jumandic lacks, as `surface` or `surface=reading`.
added:
  - {tag: 特殊 括弧始, cost: 0, words: "‘ 〝 〖 ≪ «"}
  - {tag: 特殊 括弧終, cost: 0, words: "’ 〟 〗 ≫ »"}
  - {tag: 特殊 括弧始, cost: 3000, words: "\" '"}
  - {tag: 特殊 括弧終, cost: 3000, words: "\" '"}
  - tag: 接続詞
    cost: 7000
    words: あるいは 或いは=あるいは 或は=あるいは ないし 又=また および ならびに もしくは または かつ
  - tag: 名詞 数詞
    cost: 8000
    words: 数十=すうじゅう 数百=すうひゃく 数千=すうせん 数万=すうまん 数億=すうおく 十数=じゅうすう
  # Given names that have become common since 2000. Each must cost less than its two kanji.
  - tag: 名詞 人名
    cost: 4500
    words: >-
      陽翔=はると 大翔=ひろと 湊斗=みなと 結翔=ゆいと 悠翔=ゆうと 陽向=ひなた 颯真=そうま 奏太=そうた 颯太=そうた
      陽斗=はると 碧斗=あおと 晴翔=はると 蒼大=そうた 蒼真=そうま 奏翔=かなと 琉生=るい 陽葵=ひまり 結愛=ゆあ
      心春=こはる 結月=ゆづき 心愛=ここあ 紬希=つむぎ 咲茉=えま 彩葉=いろは 心陽=こはる 柚葉=ゆずは 希空=のあ
  - {tag: 名詞 普通名詞, cost: 10000, words: 同=どう}
  # Of prices: 300/円/安.
  - {tag: 名詞 普通名詞, cost: 9500, words: 安=やす}
  - {tag: 形容詞 * イ形容詞イ段 基本形, cost: 8000, words: いい イイ=いい カッコイイ=かっこいい カワイイ=かわいい}
  - {tag: 感動詞, cost: 5000, words: こんにちは こんばんは えっと えーと ええと あのー えー}
  - {tag: 助詞 終助詞, cost: 8000, words: じゃん っす っしょ もん}
  - {tag: 助詞 終助詞, cost: 12000, words: っか}
  - {tag: 接尾辞 名詞性述語接尾辞, cost: 7000, words: っぱなし っ放し=っぱなし}
  - {tag: 接尾辞 動詞性接尾辞 母音動詞 基本形, cost: 14000, lemma: ん, words: ん}
  # It makes an adverb of a sound: ボケ/っと.
  - {tag: 副詞, cost: 11000, words: っと}
  - {tag: 連体詞, cost: 5000, words: 色んな=いろんな}
  - tag: 感動詞
    cost: 5000
    words: >-
      ありがと あざす あざっす おはよ おやすみ おやすみなさい おかえり おかえりなさい おつかれ おつかれさま
      ごめん すまん おめでと いってきます いってらっしゃい そっか ううん んー うわ うわっ えへへ あはは ふふ
      バイバイ ドンマイ やっほー
  - tag: 副詞
    cost: 6500
    words: >-
      まじ マジ まじで マジで がちで ガチで めっちゃ めちゃ めちゃくちゃ めちゃめちゃ むっちゃ めっさ
      ほんと ホント ほんま やっぱ やっぱし あんま ぶっちゃけ とりま いっつも ちょい ちょっぴり
      ちょこっと わりと わりかし そんなに なんで もっかい いまいち イマイチ ばっちり がっつり
  - {tag: 名詞 普通名詞, cost: 7500, words: あいつ こいつ そいつ あたし おれ おまえ どっか よさ おなか すもも お越し=おこし ご覧=ごらん}
  - {tag: 形容詞 * イ形容詞アウオ段 基本連用形, cost: 8000, lemma: 違う, words: 違く=ちがく ちがく}
  - {tag: 形容詞 * イ形容詞アウオ段 タ系連用テ形, cost: 8000, lemma: 違う, words: 違くて=ちがくて ちがくて}
  - {tag: 形容詞 * イ形容詞アウオ段 タ形, cost: 8000, lemma: 違う, words: 違かった=ちがかった ちがかった}
  - {tag: 動詞 * 子音動詞ラ行イ形 命令形, cost: 9000, words: おいで}
  - {tag: 副詞, cost: 5000, words: 即ち=すなわち}
  - {tag: 名詞 普通名詞, cost: 4500, words: いくつか 自然=しぜん 勢い=いきおい イエス}
  - {tag: 名詞 普通名詞, cost: 2500, words: 事実=じじつ}
  - {tag: 名詞 サ変名詞, cost: 3000, words: 相当=そうとう}

# Words made from a run of characters. Models of one shape stand together.
unknown:
  - {shape: kanji, tag: 名詞 普通名詞, cost: 9000, per_character: 1000}
  - {shape: kanji, tag: 名詞 人名, cost: 10000, per_character: 1000}
  - {shape: katakana, tag: 名詞 普通名詞, cost: 8300}
  - {shape: katakana, tag: 名詞 人名, cost: 8300}
  - {shape: letters, tag: 名詞 普通名詞, cost: 7000}
  - {shape: number, tag: 名詞 数詞, cost: 9000}
  - {shape: address, tag: 名詞 普通名詞, cost: 7000}
  - {shape: symbol, tag: 特殊 記号, cost: 6000}
  # ー or っ that draws out a hiragana word.
  - {shape: drawl, tag: 特殊 記号, cost: 6000}
  # One hiragana at which no word starts.
  - {shape: kana, tag: 名詞 普通名詞, cost: 16000}
  # Hiragana up to a pause, as a reading or a name is written.
  - {shape: reading, tag: 名詞 普通名詞, cost: 9000, per_character: 2000}

# Shapes that are not flagged as unknown words.
known_shapes: [number, symbol, drawl]

characters:
  numerals: 〇一二三四五六七八九十百千万億兆
  separators: ",."
  drawls: ーっぁぃぅぇぉ~
  full_stops: 。!?
  # Kana that often end a sentence of speech, and seldom the reading of a name.
  speech_ends: ねよなたてでるすぞぜさもろの
  # The vowel that ー stands for after each kana.
  long_vowels:
    あ: あかがさざただなはばぱまやゃらわ
    い: いきぎしじちぢにひびぴみり
    う: うくぐすずつづぬふぶぷむゆゅるおこごそぞとどのほぼぽもよょろ
    え: えけげせぜてでねへべぺめれ

# Notes of jumandic that pattern rules and learned models can see.
kept_notes: [カテゴリ, ドメイン, 人名, 地名, 組織名, 自動獲得, 弱時相名詞, 付属動詞候補, 補文ト, 修飾, 漢字読み]

# How `~` and `polite` of function_words.yaml go on from each form of a verb.
variants:
  negative:
    未然形: (ない:接尾辞*|ぬ:助動詞*)
    基本連用形: ませ:未然形 ん:ぬ
  polite:
    タ系連用テ形: {基本連用形: まして:接尾辞}
    タ形: {基本連用形: ました:接尾辞}
    基本形: {基本連用形: ます:接尾辞}

# The paper's cut of an inflected word into stem, ending and function word: 降/っ/た.
inflection:
  # Letters of the dictionary form that are not stem, where that is not one.
  dictionary_form_ending:
    {サ変動詞: 2, ザ変動詞: 2, カ変動詞: 2, タル形容詞: 2, 動詞性接尾辞ます型: 2, 動詞性接尾辞うる型: 2, 助動詞だろう型: 3, 無活用型: 0}
  # Letters that are a function word, by how the form's name ends. The first that fits counts.
  tails:
    {タ形: 1, テ形: 1, タリ形: 2, タ系条件形: 2, タ系推量形: 3, チャ形: 2, ジャ形: 2, 基本条件形: 1, 文語条件形: 1, 意志形: 1,
     ダ列基本推量形: 3, ダ列基本省略推量形: 2, 基本推量形: 1}
  # In these forms the ending is an auxiliary, and stays in the pattern: 静か/である.
  auxiliary_forms: [デアル列, デス列]
