# What may follow the stem of a word of each class. docs/new-words.md explains the method.
#
#   pos      the class, as a user dictionary names it
#   lemma    what the dictionary form adds to the stem
#   stem     a regular expression that the stem's end must fit
#   forms    endings that speak for the class. Those in one item count as one form
#   also     endings that the class allows, but that say nothing for it
#   needs    lists of endings: from each list, one must have been seen
#   never    endings that the class does not allow, though they start like one that it does
#   variety  how many different forms must have been seen
#   share    the least share of the stem's uses that its forms must have
#
# A use counts for the longest ending that fits. 。 stands for any punctuation, or a sentence's
# end, and ＋ for the next word of a compound. The class that allows the most uses wins, and of equals the first.
classes:
  - pos: 形容詞
    lemma: だ
    forms: [な, に, だ だった です でした で, さ すぎ そう]
    also: &after_noun
      - 。 が を に の は も で と へ や か から まで より だ だけ です でした って ばかり しか こそ さえ
      - など なら なの なん なく なし ない なか なり じゃ らしい みたい っぽ くらい ぐらい ほど ね よ
      - さん さま ちゃん くん たち ら ごと ずつ あり ある にて かも かな 氏 市 県 町 区 駅 的 性 化 者 家 員 ＋
      - する すれ すべ した して しな しま しよ しつつ し。 しや しに しち され させ せず でき
    needs: [な]
    variety: 2
    share: {な: 0.12}
  - pos: サ変名詞
    forms: [する すれ すべ, した, して しち, しな せず, しま, しよ, し。 しつつ しや しに, され, させ, でき]
    also: *after_noun
    variety: 2
    share: {する すれ すべ した して しち しな せず しま しよ し。 しつつ しや しに され させ でき: 0.04}
  - pos: 名詞
    forms: [が, を, に にて, の, は, も, で, と, へ, や, から, まで, より, など, だ です でした]
    also: *after_noun
    needs: [が を は]
    variety: 3
  # Where the script shows a word's end, less will do. Many names seldom stand bare.
  - pos: 名詞
    stem: '\P{Hiragana}'
    forms: [が, を, に にて, の, は, も, で, と, へ, や, から, まで, より, など, だ です でした,
            さん さま ちゃん くん, 氏, 市 県 町 区 駅, 的 性 化, 者 家 員, ＋]
    also: *after_noun
    variety: 2

  - pos: 形容詞
    lemma: い
    forms: [い, く, くて, くな, かった かろう, ければ, さ, すぎ, そう]
    also: [。 っ み め げ き]
    needs: [い かった くて, く くな かった ければ]
    variety: 3
  - pos: 母音動詞
    lemma: る
    stem: '[いきぎしじちにひびみりえけげせぜてでねへべめれ\p{Han}]'
    forms: [る, た, て, ない なか なく なけ ず, ます まし ませ, られ, させ, れば, よう, ろ, ながら つつ, ちゃ]
    also: [。 に は も の が を そう やす すぎ れる れな]
    needs: [る, た て]
    variety: 3
  - pos: 子音動詞ラ行
    lemma: る
    forms: [る, った, って っちゃ, らな らず らん, り, りま, られ らせ, れ, ろう]
    needs: [る らな りま られ, った って り りま]
    variety: 3
  - pos: 動詞
    lemma: う
    forms: [う, った, って っちゃ, わな わず, い, いま, われ わせ, え, おう]
    needs: [う わな われ, った って]
    variety: 3
  - pos: 動詞
    lemma: く
    forms: [く, いた, いて いちゃ, かな かず, き, きま, かれ かせ, け, こう]
    needs: [く かれ, いた いて]
    variety: 3
  - pos: 動詞
    lemma: ぐ
    forms: [ぐ, いだ, いで, がな がず, ぎ, ぎま, がれ がせ, げ, ごう]
    needs: [ぐ がれ, いだ いで]
    variety: 3
  - pos: 動詞
    lemma: す
    forms: [す, した, して しち, さな さず, し, しま, され させ, せ, そう]
    needs: [す さな, した して]
    variety: 3
    never: [する しな すれ]
  - pos: 動詞
    lemma: つ
    forms: [つ, った, って っちゃ, たな たず, ち, ちま, たれ たせ, て, とう]
    needs: [つ たな たれ, った って]
    variety: 3
  - pos: 動詞
    lemma: ぶ
    forms: [ぶ, んだ, んで, ばな ばず, び, びま, ばれ ばせ, べ, ぼう]
    needs: [ぶ ばな ばれ, んだ んで]
    variety: 3
  - pos: 動詞
    lemma: む
    forms: [む, んだ, んで, まな まず, み, みま, まれ ませ, め, もう]
    needs: [む まな まれ, んだ んで]
    variety: 3

# Known words that seldom stand without a particle or a word to lean on. A short one that runs
# into another content word is a sign that a new word was cut up. docs/grammar.md has the notation.
pieces: [名詞 !時相名詞|形式名詞|副詞的名詞, 接頭辞|感動詞, 接尾辞 !動詞性接尾辞, 語幹]
# Known words that are no part of a new word.
outside: 数詞

# What joins any noun, so that the whole is no new word.
prefixes: [お, ご, 各, 約, 第, この, その, あの, ある, いい]
suffixes: [ら]
# Likewise, even after a name that is not known.
titles: [さん, さま, ちゃん, くん, たち, 氏]
# Likewise after two characters or more. After one, they make words: 友達, 異様.
after_two: [等, 達, 君, 様]
# What an adjective takes in place of い.
adjective_suffixes: [さ, さそう, すぎ, げ]
# What follows a noun with its particle left out: 人/いる.
light_words: [いる, ある, なる, ない]
# After a noun, these make a phrase: ダメに/なる.
phrase_marks: [に, で, と, っと, の, が, され, して]
# No word starts with these.
never_first: ぁぃぅぇぉっゃゅょんをァィゥェォッャュョンヶヵー々
# No dictionary form ends in these.
never_lemma: [ます, ません, ました, です, でした, になる, となる]
# No noun or ナ adjective ends in these.
never_last: [ない, たい, そう, よう, すぎ, いる, れる, こと, もの, の, に]
never_inside: を
# Particles of one kana. A word may start after one, and no stem is made of them alone: と/な/る.
particles: のではとにもがをだな
