# Readings and lemmas that depend on the context. docs/readings.md explains the rules.

numerals:
  digits: 〇=れい 一=いち 二=に 三=さん 四=よん 五=ご 六=ろく 七=なな 八=はち 九=きゅう
  places: 十=じゅう 百=ひゃく 千=せん
  units: 万=まん 億=おく 兆=ちょう
  irregular: >-
    三百=さんびゃく 六百=ろっぴゃく 八百=はっぴゃく 三千=さんぜん 八千=はっせん 一千=いっせん
    一千万=いっせんまん 一兆=いっちょう 八兆=はっちょう 十兆=じゅっちょう
  years: [1800, 2100]

rules:
  # A number's last sound doubles the k, s, t or p of its counter.
  - numbers: 一=いち>いっ 八=はち>はっ 十=じゅう>じゅっ 〇=じゅう>じゅっ
    right: >-
      歳 才 冊 隻 足 週 周 種 社 室 色 食 席 節 戦 選 線 層 艘 世 升 勝 章 首 尺 寸 試合 ステ セン セッ 死
      頭 等 党 点 通 着 丁 町 兆 体 対 手 滴 店 棟 塔 反 トン チーム 組織 市 州 小節 審 親等
  - numbers: 一=いち>いっ 六=ろく>ろっ 八=はち>はっ 十=じゅう>じゅっ 〇=じゅう>じゅっ 百=く>っ
    right: >-
      回 階 個 件 軒 校 曲 巻 機 期 区 級 球 局 基 句 戸 缶 課 貫 冠 画 角 系 県 国 気
      か月 ヶ月 カ月 ヵ月 ケ月 箇月 か所 ヶ所 カ所 ヵ所 箇所 か国 ヶ国 カ国 ヵ国 か年 か条
      本 杯 匹 分 発 泊 歩 敗 品 編 篇 票 班 派 拍 波 遍 辺 俵 片 方 パー ペー ポイ

  # The h of a counter becomes p or b.
  - words: 本=ほん 杯=はい 匹=ひき 分=ふん 発=はつ 泊=はく 歩=ほ 敗=はい 編=へん 篇=へん 票=ひょう 波=は
    left: 2 4 5 7 9 二 四 五 七 九 億 兆 数
  - words: >-
      本=ぽん 杯=ぱい 匹=ぴき 遍=ぺん 分=ぷん 発=ぱつ 泊=ぱく 歩=ぽ 敗=ぱい 品=ぴん 編=ぺん 篇=ぺん
      票=ぴょう 班=ぱん 派=ぱ 拍=ぱく 波=ぱ 俵=ぴょう 辺=ぺん 片=ぺん
    left: 1 6 8 0 一 六 八 十 百 〇
  - words: 本=ぼん 杯=ばい 匹=びき 遍=べん 票=びょう 俵=びょう 分=ぷん 発=ぱつ 泊=ぱく 歩=ぽ 敗=ぱい 編=ぺん 篇=ぺん 軒=げん
    left: 3 000 三 千 万 何
  - {words: 分=ぷん, left: 4 四}
  - {words: 階=がい, left: 三 何}
  # Words that only start like a counter.
  - numbers: &plain 一=いち>いち 六=ろく>ろく 八=はち>はち 十=じゅう>じゅう 百=く>く
    right: 分野 方言 方式 方法 手法 手段 種別 形態 地方 品種 系統
  # Fractions.
  - words: 分=ぶん
    left: &digits 0 1 2 3 4 5 6 7 8 9 一 二 三 四 五 六 七 八 九 十 百 千 万
    right: の1 の2 の3 の4 の5 の7 の9 の一 の二 の三 の四 の五
  - {numbers: *plain, right: 分の1 分の一 分の二 分の三 分の五}

  # Native numbers: things, people, days.
  - {numbers: ^一=ひと ^二=ふた ^三=みっ ^四=よっ ^五=いつ ^六=むっ ^七=なな ^八=やっ ^九=ここの, right: つ}
  - {numbers: ^一=ひと ^二=ふた, right: 人 晩 粒 皿 箱 袋 桁 組 息 切れ 握り 回り 通り 駅}
  - {words: 人=にん, left: *digits}
  - {words: 人=り, left: 一 二 1 2}
  - words: 人=にん
    left: >-
      十一 十二 百一 百二 千一 千二 01 11 21 31 41 51 61 71 81 91 .1 02 12 22 32 42 52 62 72 82 92 .2 第一
  - {words: 人=にん, left: 一 二 1 2, right: 前 称 三脚}
  - {numbers: ^一=いち ^二=に, right: 人前 人称 人三脚}
  - {numbers: 七=なな>しち 九=きゅう>く, right: 日}
  - numbers: ^二=ふつ ^三=みっ 四=よん>よっ ^五=いつ ^六=むい ^七=なの ^八=よう ^九=ここの ^十=とお ^二十=はつ
    right: 日
  - {words: 日=にち 日間=にちかん 日目=にちめ, left: *digits}
  - {words: 日=か 日間=かかん 日目=かめ, left: 2 3 4 5 6 7 8 9 10 20 二 三 四 五 六 七 八 九 十}
  - words: 日=にち 日間=にちかん 日目=にちめ
    left: >-
      12 13 15 16 17 18 19 22 23 25 26 27 28 29 32 33 35 36 37 38 39 42 43 45 46 47 48 49 55 65 75
      110 120 十二 十三 十五 十六 十七 十八 十九 三十 四十 五十 六十 七十 八十 九十
  - {numbers: ^一=つい, left: 月, right: 日}
  - {words: 日=たち, left: 月一 月1}
  - {numbers: 四=よん>よ, right: 人 時 年 円 字 次元}
  - {numbers: 七=なな>しち 九=きゅう>く, right: 時 月}
  - {numbers: ^四=し, right: 月}
  - {words: 月=がつ 時=じ 年=ねん 円=えん 名=めい 台=だい 代=だい 位=い 点=てん 頭=とう 冠=かん, left: *digits}

  # Days of the week.
  - {words: 月=げつ 火=か 水=すい 木=もく 金=きん 土=ど 日=にち, left: ( ・, right: ) ・ 曜}
  - {words: &days 月=げつ 火=か 水=すい 木=もく 金=きん 土=ど, right: ~金 ~土 ~日 ~木 ・火 ・水 ・木 ・金 ・土 ・日 ・祝}
  - {words: *days, left: 月~ 火~ 月・ 火・ 水・ 木・ 金・}

  # The second part of a compound is voiced.
  - words: >-
      会社=がいしゃ 風呂=ぶろ 時計=どけい 不足=ぶそく 好きだ=ず 済み=ずみ 沿い=ぞい 通り=どおり 頃=ごろ
      型=がた 係=がかり 作り=づくり 造り=づくり 使い=づかい 遣い=づかい 暮らし=ぐらし 帰り=がえり 離れ=ばなれ
      疲れ=づかれ 立て=だて 建て=だて 越し=ごし 詰め=づめ 漬け=づけ 止め=どめ
      切れ=ぎれ 狩り=がり 嫌いだ=ぎら 小屋=ごや 部屋=べや 菓子=がし 寿司=ずし 包丁=ぼうちょう 布団=ぶとん
      醤油=じょうゆ 太鼓=だいこ 提灯=ぢょうちん 相撲=ずもう 合戦=がっせん 蒲団=ぶとん
      箱=ばこ 棚=だな 袋=ぶくろ 皿=ざら 畑=ばたけ 靴=ぐつ 声=ごえ 顔=がお 傘=がさ 釜=がま
      瓦=がわら 坂=ざか 桜=ざくら 日=び
    left: <普通名詞> <サ変名詞> <地名>
    weak: true
  - {words: 会社=がいしゃ 不足=ぶそく 済み=ずみ 沿い=ぞい 通り=どおり, left: <普通名詞> <サ変名詞>}
  - {words: 頃=ごろ, left: <名詞性名詞助数辞> <時相名詞>}
  - {words: 川=がわ, left: <地名> <人名>}
  - {words: 所=じょ, left: 研究 相談 取引 保健 診療 停留 案内 保育 避難 収容 出張 営業 休憩 印刷 造船 洗面}
  - {words: 気味だ=ぎみ 心地=ごこち 深い=ぶか, left: <名詞> <動詞>}
  - {words: 様=さま, left: <名詞>}
  - {words: 達=たち, left: <名詞> <指示詞> <名詞性名詞接尾辞>}
  - {words: 中=じゅう, left: 世界 日本 一日 一年 一晩 体 家 国 町 街 村 部屋 身体 顔 そこら 今日}

  # Words that the corpora's analyzer reads in a formal or a fixed way.
  - {words: 私=わたし, left: <boundary> <特殊>}
  - {words: 何=なに, right: を が も か に より から まで や 一 者 事 色}
  - {words: 何=なん, right: だ で と の な て じゃ ら にも 0 十 百 千 万 人 回 度 年 時 日 本 個 歳}
  - {words: 方々=かたがた}
  - {words: 方々=ほうぼう, left: ¶ 、, right: を へ で から}
  - {words: 何も=なにも 何か=なにか 何より=なにより 何もかも=なにもかも 言う=い 昨日=きのう 身体=からだ}
  - {words: 身体=しんたい, right: <名詞> <接尾辞>}
  - {words: 今日=きょう}
  - {words: 今日=こんにち, right: 的 では でも に至 におい におけ}
  - {words: 頃=ころ, left: の た る い な}
  - {words: 御=お, right: 礼 金 茶 花 店 客 名前 手 話 知 願 問 申 祝 見舞 中元 歳暮 菓子 守}

  # 方 is a person after these, and a side or the better choice otherwise.
  - words: 方=かた
    tag: 名詞
    becomes: 名詞 普通名詞
    left: >-
      多くの 大勢の くさんの 沢山の 高齢の 年配の 一般の 初めての じめての 希望の 持ちの 住まいの 考えの 探しの
      困りの 悩みの 越しの 利用の 以上の 未満の 以下の 者の 員の 生の 人の 族の 性の 民の 元の 域の 国の 外の
      齢の 名の 中の まだの 近くの 在住の 担当の べての 全ての 々な ざまな んな 要な 由な 安な 手な きな 能な あの この どの
      れる れた いる ある なる たい しい さる ゃる する いう
  - {words: 方=かた, tag: 名詞, becomes: 名詞 普通名詞, left: る た い な, right: は も に を へ の で と や 、 ¶ 。}
  - {words: 方=かた, tag: 名詞, becomes: 名詞 普通名詞, left: の, right: は も}
  - words: 方=ほう
    tag: 名詞
    left: 私の 僕の 俺の 上の 下の 右の 左の 前の 後ろの 奥の 東の 西の 南の 北の ちらの っちの こうの 最初の 最後の
  - {words: 方=がた, left: 先生 皆様 さま さん あなた 先輩}
  - {words: 方=かた, tag: 名詞, right: たち 達 向け 限定 募集 々}
  - words: 方=ほう
    tag: 名詞
    left: れる れた いる ある なる しい する いう 者の 員の 生の 人の 性の 国の 外の 名の きな 手な この
    right: がい がよ が良 が多 が安 が高 が楽 が早 が好 がず が大 が強 がお より

  # After お and before an honorific's verb, a verbal noun is the verb: お待ちする, お使いください.
  - verbal_nouns: true
    becomes: 動詞
    left: お 御
    right: >-
      して した しま しな しよ しつ しや し、 しご する すれ すべ させ され いた 致 でき 出来 くだ 下さ 頂 申し 願
      でない でした になっ になり になる になれ になら なさ です であ だっ でしょ の方 の場合 の際
  - {verbal_nouns: true, becomes: 動詞, right: に行 にいく にいっ にいき に来 にき に出か に出掛 きれ やす にく づら ながら}

  # An unknown word in katakana is seldom a person, unless a title or another name stands beside it.
  - {unknown: katakana, becomes: 名詞 普通名詞}
  - {unknown: katakana, becomes: 名詞 人名, left: ・ =, tag: 人名}
  - {unknown: katakana, becomes: 名詞 人名, right: ・ =, tag: 人名}
  - unknown: katakana
    becomes: 名詞 人名
    right: >-
      氏 さん くん 君 ちゃん 夫人 夫妻 博士 教授 大統領 首相 外相 長官 議員 議長 総裁 容疑者 被告 選手 投手 監督
  # One in kanji is a person only before these, since a place or an office may precede the others.
  - {unknown: kanji, becomes: 名詞 人名, right: 氏 さん くん 君 ちゃん 容疑者 被告}

  # Verbs that are spelled alike: lemma=other lemma:stem of its reading.
  # 行った is 行く, unless it has an object or stands in formal text.
  - {words: &go 行う=行く:い 行く=行く:い}
  - words: &do 行く=行う:おこな 行う=行う:おこな
    right: &formal >-
      お い 、 参 まい 調 会 研 実 世 結 記 演 試 捜 講 発 検 分 活 行 事 場合 際 上 うえ もの ため ところ
      と発 とし とさ と述 と明 アン イン
  - {words: *do, left: で 日 、}
  - words: *go
    right: &errands み き く こ 来 ら よ ね の ん っ ち ほし 欲し あげ ことが ことあ ことな ことの ばかり
  - words: *go
    left: >-
      に へ まで には にも へは へも て んで へと 車で 人で 子で 婦で 族で 行で 線で 機で 船で バスで シーで なで
      達と 緒に うまく 上手く 今日 昨日 明日 毎日
  - words: *do
    left: を 的に 時に 際に ずに うに とに めに 前に 後に 日に 月に 年に 中に 速に 切に 重に おいて ついて として 対して 貫して 続して 携して 力して
  - {words: *do, left: を, right: *errands}
  - {words: *go, left: に へ まで, right: *formal}
  - {words: *do, left: 的に 時に 際に ずに うに とに めに 前に 後に 日に 月に 年に 中に, right: *formal}
  - {words: 通う=通る:とお 通る=通る:とお, left: を が}
  - {words: 通る=通う:かよ 通う=通う:かよ, left: に へ まで 血が 心が}
  - {words: "いう=いく: いる=いく:", tag: 動詞, left: へ まで 緒に うまく 上手く}
  - {words: "いう=いく: いる=いく:", tag: 動詞, left: に, right: み き く ことが, weak: true}
  - {words: "いく=いう: いる=いう:", tag: 動詞, left: と そう こう どう ああ を って}
  - {words: "きる=くる:", left: が に へ から まで も は}
  - {words: "くる=きる:", tag: 動詞, left: を}
  - {words: "ある=あう:", left: 達に 人に 生に 彼に 女に んに 故に 害に 目に 的に 分に 肌に 体に 節に 件に 況に 代に 合に みに ズに 間に}
  - {words: "もる=もつ: かる=かう: かつ=かう:", left: を}
  - {words: 引き続き, becomes: 動詞}
  - {words: しよう, becomes: 動詞, left: どう に を そう こう}
  - {words: "温かだ=温かい: 暖かだ=暖かい: 柔らかだ=柔らかい: 細かだ=細かい: きめ細かだ=きめ細かい:", right: さ}
  # Forms that 感じる shares with 感ずる.
  - words: >-
      感じる=感じる: 応じる=応じる: 通じる=通じる: 信じる=信じる:
      感ずる=感じる: 応ずる=応じる: 通ずる=通じる: 信ずる=信じる: 演ずる=演じる:
      投ずる=投じる: 命ずる=命じる: 禁ずる=禁じる: 報ずる=報じる: 論ずる=論じる: 講ずる=講じる: 封ずる=封じる:
      動ずる=動じる: 案ずる=案じる: 念ずる=念じる: 存ずる=存じる: 準ずる=準じる: 減ずる=減じる: 興ずる=興じる:
      乗ずる=乗じる: 任ずる=任じる: 重んずる=重んじる: 軽んずる=軽んじる: 甘んずる=甘んじる:
