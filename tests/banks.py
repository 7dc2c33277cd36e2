"""Model-written trees for the treebank's tests."""

from costbuilder.treebank.store.importing import import_files

TREES = """\
( (IP-MAT (PP (NP (N 猫)) (P は)) (NP-SBJ *) (PP (NP (N 魚)) (P を)) \
(VB 食べ) (AXD た) (PU 。)) (ID one))
( (IP-MAT (PP (NP (IP-REL (NP-OB1 *T*) (PP (NP (N 姉)) (P が)) (VB 焼い) (AXD た)) (N 魚)) (P を))
          (ADVP (ADV すぐ)) (VB 食べ) (PU 。)) (ID two))
(FRAG (NP (N =1+1) (N a'b--;) (SYM $) (N \x1b[2J)
      (N aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!)))
"""
KNP = """\
* 1D
姉 あね 姉 名詞 6 普通名詞 1 * 0 * 0
が が が 助詞 9 格助詞 1 * 0 * 0
* 2D
焼いた やいた 焼く 動詞 2 * 0 子音動詞カ行 2 タ形 10
* 3D
魚 さかな 魚 名詞 6 普通名詞 1 * 0 * 0
を を を 助詞 9 格助詞 1 * 0 * 0
* -1D
食べる たべる 食べる 動詞 2 * 0 母音動詞 1 基本形 2
EOS
"""


def bank_of(folder, text):
    (folder / "in").write_text(text)
    import_files(folder / "bank", [str(folder / "in")])
    return folder / "bank"
