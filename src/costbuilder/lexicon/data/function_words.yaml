# Function words, simple and compound, spelled as JUMAN words. docs/grammar.md has the notation.
#
#   after   what the group's words may follow      as      labels for what may follow them
#   units   the one convention that has them       join    marked: `paper` scoring skips them
#   polite  also make the ます forms               leans   written as one with a て before them
#   bonus   taken off their dictionary cost, since the dictionary counts them as separate words
#
#   (a|b|)  a choice     word:tag  one homograph     word*  every form     verb~  every negative

# ---- Particles

- as: particle case
  after: [nominal, focus !topic, listing, question]
  words: ["(が|を|に|へ|で|から|より|まで|にて):格助詞"]
- as: particle case
  after: [adverb, te, tari]
  words: ["(に|から|で|まで):格助詞"]
- as: particle case
  after: [case =から|=まで, quote =と]
  words: ["(が|を|に|で|から|まで):格助詞"]
- as: particle case
  after: [adverb, tari, topic =も]
  words: ["(が|を):格助詞"]
- as: particle case
  after: [continuative, adverbial 助動詞ぬ型]
  words: ["に:格助詞"]
- as: particle case
  after: attributive
  words: ["(に|より|まで):格助詞"]
- as: particle case
  after: attributive|adverbial
  join: marked
  words: ["(が|を|へ|で|から):格助詞"]
- as: particle focus topic
  after: attributive
  join: marked
  words: ["は:副助詞"]
- as: particle quote
  after: "!begin|unfinished"
  words: ["と:格助詞", "(って|なんて):副助詞"]
- as: particle quote
  after: clause|final|closer
  words: ["っと:格助詞"]
- as: particle genitive
  after: [nominal|adverb|te|tari|focus|listing|question|quote|conjunctive|基本連用形, case !=が|=を|=に]
  words: ["の:接続助詞"]
- as: particle genitive
  after: nominal
  words: ["の:格助詞"]
- as: particle focus topic
  after: [nominal|adverb|case|quote|te|de|adverbial|continuative|tari|listing|question|接続詞, focus !topic, conjunctive =ながら|=つつ]
  words: ["(は|も|でも|しか|だって|じゃ|なら|ったら|とて):副助詞"]
- as: particle focus
  after: [nominal|adverb|case|quote|te|de|adverbial|continuative|tari|listing|question|conditional, focus !topic, conjunctive =から]
  words: ["(こそ|さえ|すら):副助詞"]
- as: particle focus nominalizer
  after: [nominal|adverb|case|quote|te|attributive|plain|tari|listing|question|determiner, focus !topic]
  words: ["(など|だけ|のみ|ばかり|ばっかり|ばっか|くらい|ぐらい|まで|なんか|なんぞ|どころ):副助詞"]
- as: particle focus topic
  after: attributive
  words: ["(しか|も):副助詞"]
- as: particle listing
  after: [nominal, case|読点]
  words: ["(や|か|やら|だの|なり):接続助詞"]
- as: particle listing
  after: nominal|clause|te|case|quote
  words: ["と:格助詞 か:接続助詞"]
- as: particle conjunctive
  after: clause
  words: ["(が|から|し|けど|けれど|けれども|けども|と|なら|やら|だの|も):接続助詞", "と:格助詞 も:副助詞"]
- as: particle conjunctive
  after: plain
  words: ["(や|やいなや|なり):接続助詞"]
- as: particle conjunctive
  after: [continuative, nominal|adverb, plain !verbal]
  words: ["(ながら|つつ):接続助詞"]
- as: particle conjunctive case
  after: te
  words: ["から:接続助詞"]
- as: particle conjunctive
  after: タ形
  words: ["(きり|っきり):接続助詞"]
- as: particle conjunctive nominalizer
  units: kyoto
  after: attributive|genitive|determiner
  words: ["まま:接続助詞"]
- as: particle conjunctive
  after: attributive
  words: ["の:形式名詞 に:格助詞"]
- as: particle conjunctive
  after: attributive
  bonus: 1500
  words: ["もの:形式名詞 の:助詞"]
- as: particle question
  after: [clause|nominal|adverb|te|case|quote|nominalizer, 助動詞 語幹, conjunctive =から]
  words: ["か:終助詞", "(か|かも):接続助詞"]
# The cost paper has Nかどうか. After a predicate, the `long` gold cuts: 行くか|どうか.
- as: particle question
  after: nominal|adverb
  bonus: 3000
  words: ["か:助詞 (どう:指示詞|否:名詞) か:助詞"]
- as: particle question
  units: kyoto
  after: [clause, 助動詞 語幹]
  bonus: 3000
  words: ["か:助詞 (どう:指示詞|否:名詞) か:助詞"]
- as: particle final
  after: [clause|te|de|conjunctive|question|final|conditional|adverbial|音便条件形２|タ系連用チャ形, 助動詞 語幹]
  words: ["(ね|ねえ|よ|な|なあ|わ|ぞ|ぜ|さ|さあ|かい|かしら|っけ|ネ|ヨ|じゃん|っす|っしょ):終助詞"]
- as: particle final
  after: plain
  words: ["もん:終助詞"]
- as: particle final
  after: 意志形 respelled
  words: ["っか:終助詞"]
# 食べ/な/よ
- as: particle final
  after: continuative
  words: ["な:終助詞 よ:終助詞"]
- as: particle final
  after: nominal|case|topic|quote|adverb|感動詞
  words: ["(ね|よ|かしら|じゃん|っす|っしょ):終助詞"]
- as: nominalizer
  after: attributive|nominalizing
  words: ["(の|ん):形式名詞"]
# In `long` these are conjunctions, and a bunsetsu of their own.
- as: particle coordinator
  units: kyoto
  after: [nominal|listing|question|case|adverbial|continuative]
  bonus: 2000
  words: ["(および|及び|または|又は|あるいは|或いは|もしくは|若しくは|ないし|ないしは|乃至|ならびに|並びに|かつ):接続助詞"]
- as: particle coordinator
  units: kyoto
  after: 読点
  bonus: 11000
  words:
    - "(および|及び|または|又は|あるいは|或いは|もしくは|若しくは|ないし|ないしは|ならびに|並びに|かつ):接続助詞"
- as: particle coordinator
  units: kyoto
  after: 読点
  bonus: 5000
  words: ["(そして|また|それとも):接続助詞"]
- as: particle nominalizer
  after: te
  bonus: 2000
  words: ["(以来|以降|以後):時相名詞"]
# 3分の2
- as: fraction
  after: 数詞
  bonus: 3000
  words: ["分:接尾辞 の:接続助詞"]

# ---- Auxiliaries

- as: auxiliary
  after: [nominal|adverb|listing|question, focus !topic, case !=が|=を|=に|=で, conjunctive =から|=ながら, te]
  words: ["だ:判定詞*"]
- as: auxiliary
  after: [plain !copular, case|quote|topic|感動詞]
  words: ["(です|でした|でしょう):判定詞", "です:助動詞"]
- as: auxiliary
  after: [plain, nominal, 助動詞 語幹]
  words: ["(だろう|らしい|みたいだ):助動詞*"]
- as: auxiliary
  after: plain
  words: ["そうだ:助動詞*", "(まい|べし):助動詞", "べきだ:助動詞*", "(べく|べき):助動詞"]
- as: auxiliary
  after: attributive
  words: ["(ようだ|ばかりだ|ごとし|如し):助動詞*"]
- as: auxiliary
  after: attributive|nominalizing|括弧終
  words: ["(のだ|んだ):助動詞*"]
- as: auxiliary
  units: kyoto
  after: attributive|genitive|ダ列特殊連体形
  words: ["(はずだ|わけだ|つもりだ|ふうだ):助動詞*"]
- as: auxiliary
  units: kyoto
  after: genitive|ダ列特殊連体形
  words: ["ようだ:助動詞*"]
- as: auxiliary
  after: genitive|ダ列特殊連体形
  words: ["(ごとし|如し):助動詞*"]
- as: auxiliary
  after: noun !hiragana
  bonus: 6000
  words: ["たる:動詞:基本形"]
- as: auxiliary
  after: irrealis
  words: ["(れる|られる|せる|させる|しめる|す|さす):動詞性接尾辞*", "ぬ:助動詞*"]
- as: auxiliary
  after: negatable
  words: ["ない:接尾辞*", "(まい|ないで):助動詞"]
- as: auxiliary
  after: continuative
  words:
    - "(ます|うる|える|得る|かねる|兼ねる|すぎる|過ぎる|かける|掛ける|なさる|くださる|下さる|やがる|そびれる):動詞性接尾辞*"
    - "(たい|そうだ|やすい|易い|にくい|難い|がたい|づらい|がちだ|げだ|よい):形容詞性述語接尾辞*"
# JUMAN takes the ください of くださいます as imperative.
- as: auxiliary
  after: 子音動詞ラ行イ形 命令形
  words: ["ます:動詞性接尾辞*"]
- as: auxiliary
  after: [i_stem|na_stem|sa_stem, 名詞性述語接尾辞 =さ]
  words: ["(そうだ|げだ|めだ):形容詞性述語接尾辞*", "(すぎる|過ぎる|がる):動詞性接尾辞*"]
- as: auxiliary
  after: noun
  words: ["(めく|じみる|がかる):動詞性接尾辞*"]
- as: auxiliary
  after: [de, adverbial !na_type]
  words: ["ない:接尾辞*", "(ございます|御座います):動詞性接尾辞*"]
- as: auxiliary
  after: [de, adverbial !na_type|=よい|=良い|=多い]
  words: ["ある:動詞性接尾辞*"]
- as: auxiliary
  after: de
  bonus: 3000
  words: ["は:副助詞 (ない:接尾辞|無い:形容詞)*", "いらっしゃる:動詞性接尾辞*"]
- as: auxiliary
  after: [de, adverbial !na_type]
  words: ["(は|も|すら|さえ):副助詞 (ない:接尾辞|無い:形容詞|ある:接尾辞)*"]
- as: auxiliary
  after: nominal|adverb|question
  bonus: 3500
  words: ["(で:判定詞 (は|も):副助詞|じゃ:判定詞) ない:接尾辞*", "で:判定詞 は:副助詞 ある:接尾辞*"]
- as: auxiliary
  after: nominal|adverb|question
  bonus: 5000
  words:
    - "(で:判定詞 (は|も):副助詞|じゃ:判定詞) (ある:接尾辞~|ございませ:未然形 ん:ぬ)"
    - "で:判定詞 も:副助詞 ある:接尾辞*"
- as: auxiliary
  after: adverbial !na_type|助動詞ぬ型
  bonus: 1000
  words: ["さ:する せる:接尾辞*"]
- as: auxiliary
  units: kyoto
  after: adverbial !助動詞ぬ型
  bonus: 1000
  words: ["(なる|する|なれる):動詞性接尾辞*"]
- as: auxiliary
  after: tari
  units: kyoto
  words: ["(も:副助詞|) する:動詞性接尾辞*"]
- as: auxiliary
  units: kyoto
  after: 感動詞
  words: ["ございます:動詞性接尾辞*"]

# ---- After the て form

- as: auxiliary
  after: te
  leans: true
  bonus: 1000
  words:
    - "(いる|居る|おる|ある|いく|いける|くる|来る|しまう|しまえる|おく|おける|みる|くれる|もらう|もらえる|くださる|下さる|いらっしゃる|る):動詞性接尾辞*"
    - "(いただく|頂く|いただける|頂ける|もらえる|ゆく|行く|まいる|参る|あげる|さしあげる|差し上げる):動詞*"
    - "(ほしい|欲しい):形容詞*"
    - "(ない|ます):接尾辞*"
    - "(は|も):副助詞 いる:接尾辞*"
- as: auxiliary
  after: te
  leans: true
  join: marked
  words: ["(やる|見る|みせる|見せる|貰う):動詞*"]
- as: auxiliary
  after: te|de
  leans: true
  bonus: 3000
  words:
    - "は:副助詞 (なる|いける):動詞~"
    - "は:副助詞 いけない:形容詞*"
    - "も:副助詞 (いい|よい|良い|よろしい):形容詞*"
    # Without も, よく is an adverb: 上手で|よく|笑う
    - "(いい|よろしい):形容詞*"
    - "(よい|良い|よかった|良かった|よかったら|良かったら|よければ|良ければ):形容詞"

# ---- Contractions. words.yaml makes the forms that they follow.

- as: auxiliary
  after: タ系連用チャ形
  words: ["う:動詞性接尾辞*", "(いける|なる):動詞~", "(いけない|だめだ|ダメだ|駄目だ):形容詞*"]
- as: auxiliary
  after: 音便条件形２
  words: ["(だめだ|ダメだ|駄目だ):形容詞*"]
- as: auxiliary
  after: before_oku
  words: ["く:接尾辞:子音動詞カ行*"]
- as: auxiliary
  after: before_shimau
  words: ["まう:接尾辞*"]
- as: auxiliary
  after: te verbal
  leans: true
  words: ["く:接尾辞:子音動詞カ行促音便形*", "らん:られる ない:接尾辞*"]
- as: auxiliary
  after: verbal タ形
  words: ["げる:接尾辞*"]
# 考えて/ん/の
- as: auxiliary clipped
  after: te verbal
  leans: true
  bonus: 3000
  words: ["ん:接尾辞"]
- as: particle final
  after: clipped
  words: ["(な|ぞ|じゃん):終助詞"]
- as: nominalizer
  after: clipped
  words: ["の:形式名詞"]
- as: auxiliary
  after: clipped
  words: ["(だ|だろ|だろう|です|でしょ|でしょう|じゃ):判定詞"]

# ---- Honorifics

# お/帰り/に/なる
- as: auxiliary honorific_ending
  after: honorific
  bonus: 5000
  words: ["に:格助詞 (なる|なれる):動詞*"]
- as: auxiliary
  after: 名詞 =ご覧|=御覧|=ごらん|=お越し|=おいで
  bonus: 3000
  words: ["に:格助詞 (なる|なれる):動詞*"]

# ---- Modal compounds

- as: auxiliary
  after: [negatable, de, adverbial]
  bonus: 3000
  words:
    - "(なければ:接尾辞|なきゃ:接尾辞|なくて:接尾辞 は:副助詞|ねば:助動詞|ない:接尾辞 と:助詞) (なる|いける):動詞~"
    - "(なければ:接尾辞|なきゃ:接尾辞|なくて:接尾辞 は:副助詞|ない:接尾辞 と:助詞) いけない:形容詞*"
    - "ざる:助動詞 を:格助詞 (える|得る):動詞~"
    - "なくちゃ:接尾辞 (なる|いける):動詞~"
# 行かなければならなく/なる. After a plain negative, `long` cuts: 行かなく|なる.
- as: auxiliary
  units: long
  after: [negatable, de, adverbial]
  bonus: 7000
  words:
    - "(なければ:接尾辞|なきゃ:接尾辞|なくて:接尾辞 は:副助詞|ねば:助動詞|ない:接尾辞 と:助詞) (なら:なる|いけ:いける):未然形 なく:接尾辞 なる:動詞性接尾辞*"
    - "ざる:助動詞 を:格助詞 (え:える|得:得る):未然形 なく:接尾辞 なる:動詞性接尾辞*"
- as: auxiliary
  units: long
  after: attributive
  bonus: 7000
  words:
    - "(こと:形式名詞|事:名詞) (が:格助詞|は:副助詞|も:副助詞) (でき|出来):動詞:未然形 なく:接尾辞 なる:動詞性接尾辞*"
- as: auxiliary
  units: long
  after: negatable
  bonus: 3000
  words: ["(ず:助動詞 に:格助詞|ないで:助動詞) は:副助詞 い:いる:未然形 られる:接尾辞~"]
- as: auxiliary
  after: conditional
  bonus: 1500
  words: ["(いい|よい|良い):形容詞*"]
- as: auxiliary
  after: attributive
  bonus: 3000
  words:
    - "(こと:形式名詞|事:名詞) (が:格助詞|は:副助詞|も:副助詞) (できる:動詞|出来る:動詞|ある:動詞|ない:形容詞)*"
    - "(こと:形式名詞|事:名詞) (に|と):格助詞 (なる|する):動詞*"
- as: auxiliary
  units: kyoto
  after: attributive
  bonus: 3000
  words: ["(こと:形式名詞|事:名詞) (が:格助詞|は:副助詞|も:副助詞) (可能だ|不可能だ):形容詞*"]
- as: auxiliary
  after: continuative
  bonus: 3000
  words: ["つつ:助詞 ある:動詞*"]
- as: auxiliary
  after: [clause|nominal|adverb|conjunctive, 助動詞 語幹]
  bonus: 3000
  words:
    - "かも:助詞 (しれる|知れる):動詞~"
    - "に:格助詞 (違いない|ちがいない):形容詞*"
    - "に:格助詞 (違い|ちがい):名詞 ある:動詞~"
- as: auxiliary
  units: kyoto
  after: 意志形
  bonus: 2000
  words: ["と:格助詞 する:動詞*"]
- as: auxiliary
  units: kyoto
  after: clause
  join: marked
  words:
    - "と:格助詞 する:動詞*"
    - "と:助詞 (いい|よい|良い):形容詞*"
    - "しか:副助詞 ない:形容詞*"
- as: auxiliary
  units: kyoto
  after: clause|nominal
  bonus: 3000
  words: ["と:格助詞 は:副助詞 限る:動詞~"]
- as: auxiliary
  units: kyoto
  after: clause
  bonus: 1000
  words: ["と:格助詞 さ:する れる:接尾辞*"]
- as: particle conjunctive
  units: kyoto
  after: attributive
  bonus: 3000
  words: ["の:形式名詞 に:格助詞 (対し|対して):動詞"]
- as: particle conjunctive
  after: nominal|attributive
  bonus: 3000
  words: ["のみ:副助詞 なら:未然形 ず:助動詞"]
- as: auxiliary
  units: kyoto
  after: continuative|サ変名詞|derived
  join: marked
  words: ["(に:格助詞 なる|が:格助詞 (できる|出来る)):動詞*"]
- as: particle conjunctive
  units: kyoto
  after: nominal|attributive
  bonus: 3000
  words: ["と:格助詞 (ともに|共に|同時に)"]
- as: particle conjunctive
  after: nominal|attributive|question
  bonus: 3000
  words: ["に:格助詞 も:副助詞 (かかわら|関わら|拘わら):動詞 ず:助動詞"]

# ---- Compound particles of `long`

- as: particle case
  units: long
  after: [nominal|question, focus !topic]
  polite: true
  bonus: 3000
  words:
    - "に:格助詞 (ついて|つき|よって|より|おいて|とって|対して|対し|たいして|たいし|関して|関し|かんして|際して|際し|さいして|さいし):動詞"
    - "に:格助詞 (あたって|あたり|当たって|当たり|わたって|わたり|渡って|渡り|つれて|つれ|連れて|したがって|したがい|従って|従い):動詞"
    - "と:格助詞 して:動詞"
    - "を:格助詞 (通じて|つうじて|もって|めぐって|めぐり|巡って|巡り):動詞"
- as: particle case
  units: long
  after: [nominal|question, focus !topic]
  bonus: 3000
  words:
    - "に:格助詞 (よる:動詞 と:助詞|よれば:動詞|より:動詞 ます:接尾辞 と:助詞)"
    - "に:格助詞 (至る|いたる):動詞 まで:助詞"
    - "に:格助詞 (かかわら|関わら):動詞 ず:助動詞"
    - "を:格助詞 (はじめ|始め)"
- as: particle adnominal
  units: long
  after: [nominal|question, focus !topic]
  polite: true
  bonus: 3000
  words:
    - "に:格助詞 (よる|対する|たいする|関する|かんする|わたる|渡る):動詞"
    - "に:格助詞 おける:動詞"
    - "を:格助詞 めぐる:動詞"
- as: particle adnominal nominalizing
  units: long
  after: "!begin|unfinished"
  bonus: 3000
  words: ["(と:格助詞|って:助詞) いう:動詞", "と:格助詞 いった:いう"]
- as: particle conjunctive case
  units: long
  after: attributive
  bonus: 3000
  words:
    - "(ため|為):副詞的名詞 (に:格助詞|の:接続助詞)"
    - "(うえ|上):副詞的名詞 (で|に):格助詞"
    - "際:副詞的名詞 に:格助詞"
    - "だけ:副助詞 で:判定詞 なく:接尾辞"
    - "に:格助詞 (あたって|あたり|当たって|当たり|つれて|つれ|連れて|したがって|したがい|従って|従い|際して|際し):動詞"
    - "と:格助詞 して:動詞 も:副助詞"
- as: particle conjunctive
  units: long
  after: clause|nominal
  bonus: 3000
  words:
    - "と:格助詞 は:副助詞 (いえ|言え):動詞"
    - "に:格助詞 (して:動詞 も:副助詞|しろ:動詞|せよ:動詞)"
    - "から:助詞 と:格助詞 いって:いう"
- as: auxiliary
  units: long
  after: nominal|attributive
  bonus: 3000
  words: ["に:格助詞 (すぎる|過ぎる):動詞~", "に:格助詞 ほか:名詞 なる:動詞~", "しか:副助詞 ない:形容詞*"]
- as: auxiliary
  units: long
  after: attributive
  bonus: 3000
  words: ["まで:助詞 も:副助詞 ない:形容詞*", "わけ:形式名詞 に:格助詞 は:副助詞 いく:動詞~"]
