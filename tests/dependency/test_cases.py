import sqlite3
from contextlib import closing

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from trees import all_trees, heads_of, is_tree, tree

from costbuilder.analyzer.settings import Settings
from costbuilder.dependency.cases import arrays, manage
from costbuilder.dependency.cases.add import add_cases
from costbuilder.dependency.cases.arrays import LINK, NODE, NOTHING, Cases
from costbuilder.dependency.cases.categories import (
    Categories,
    bundled_rules,
    check_labels,
    parse_categories,
    read_thesaurus,
)
from costbuilder.dependency.cases.experiments import EXPERIMENTS, run_experiments
from costbuilder.dependency.cases.nodes import fingerprints_of
from costbuilder.dependency.cases.selection import ANY_HEAD, apply_cases
from costbuilder.dependency.cases.similarity import similarities
from costbuilder.dependency.explain import explain_heads
from costbuilder.dependency.parser.parser import open_parser
from costbuilder.dependency.training.projection import analyze_gold
from costbuilder.errors import InputError

KYOTO = Settings(units="kyoto")
# 古い may describe the school or its gate.
SENTENCE = "私は|古い|学校の|門を|見た。"


@pytest.fixture(scope="module")
def base():
    return open_parser(KYOTO)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "cases.sqlite"


@pytest.fixture
def with_cases(base, path):
    def add(*gold):
        add_cases(path, base, gold)
        return open_parser(KYOTO, path)

    return add


def sql(path, query):
    with closing(sqlite3.connect(path)) as database, database:
        return database.execute(query).fetchall()


def parse_of(parser, text):
    [(_, result, _)] = analyze_gold(parser.engine, [tree(text)])
    return parser.parse(result)


def nodes(*rows):
    """Each row is a word's number, its relation's, and its categories."""
    out = np.zeros(len(rows), NODE)
    for node, (word, relation, categories) in zip(out, rows, strict=True):
        node["word"], node["relation"], node["count"] = word, relation, len(categories)
        node["categories"][: len(categories)] = categories
    return out


def measure(sentence, case, alpha=3.0):
    link = np.array([(0, 0, 1, 0.5, True)], LINK)[0]
    return similarities(
        sentence, 0, 1, Cases(case, np.array([0, len(case)], np.int32)), link, alpha
    )


@pytest.mark.parametrize(
    ("one", "other", "alpha", "expected"),
    [
        ((1, 0, [4, 7]), (1, 0, [4, 7]), 3.0, (2 + 3) / (2 + 3)),
        ((1, 0, [4, 7]), (2, 0, [4, 7]), 3.0, 2 / 5),
        ((1, 0, [4]), (2, 0, [2, 4, 9]), 3.0, 1 / 6),
        ((1, 0, [4]), (1, 0, [5, 6]), 3.0, 3 / 5),
        ((1, 0, [4]), (2, 0, [5]), 3.0, 0),
        ((1, 0, []), (1, 0, []), 3.0, 1),
        ((1, 0, [4, 7]), (2, 0, [7]), 0.0, 1 / 2),
        ((1, 0, []), (2, 0, []), 0.0, 0),
    ],
)
def test_f_worked_on_paper(one, other, alpha, expected):
    assert measure(nodes(one, one), nodes(other, other), alpha)[0] == pytest.approx(expected)


def test_g_and_h_worked_on_paper():
    sentence = nodes((1, 5, [1, 2]), (2, 6, [3]), (3, 6, [9]))
    case = nodes((8, 5, [1]), (2, 6, [3]))
    # F is 1/5 and 4/4, and the third node is like nothing in the case.
    assert measure(sentence, case) == pytest.approx((0.2, 1, 0.6, (0.2 + 1 + 0) / 3))
    # H is a mean over the input, so it is not symmetric.
    assert measure(case, sentence)[3] == pytest.approx(0.6)
    case["relation"][0] = 6
    assert measure(sentence, case)[2] == 0


def test_bundled_categories():
    rules = parse_categories(bundled_rules(), "bundled")
    names_of = Categories(rules, {}).names_of
    assert len(rules) == 40
    check_labels(rules, "bundled")
    with pytest.raises(InputError, match="did you mean カテゴリ:動物"):
        check_labels({"pet": "カテゴリ:動者物"}, "mine")
    assert names_of("名詞 普通名詞 カテゴリ:人工物-乗り物 ドメイン:交通") == [
        "vehicle",
        "transport",
    ]
    assert names_of("名詞 普通名詞 カテゴリ:動物-部位;色") == [
        "animal",
        "body part",
        "shape or colour",
    ]
    assert names_of("名詞 地名 地名:日本:県") == ["area", "place name"]
    assert names_of("動詞") == ["action"]


def test_links_of_both_types_with_their_sources(with_cases, path):
    with_cases(
        tree(SENTENCE, 4, 3, 3, 4),
        tree("彼は|機器を|接続した。", 2, 2),
        tree("機器を|接続する。", 1),
    )
    query = """SELECT one.word, relation, other.word, type, group_concat(sentence) FROM links
        JOIN nodes one ON one.id = links.dependent JOIN nodes other ON other.id = links.head
        JOIN sources ON link = links.id GROUP BY link"""
    assert set(sql(path, query)) >= {
        ("古い", "連体", "門", "A", "1"),
        ("古い", "連体", "学校", "B", "1"),
        ("私", "は", "見る", "A", "1"),
        ("機器", "を", "接続", "A", "2,3"),
    }


def test_stored_nodes_equal_those_of_the_same_text(with_cases):
    text = "Ｘ線と|ヴァヴィヴェでは、|「3個の|ABC」が|静かに|とても|走って|いく|ことからも|分かる！"
    parse = parse_of(with_cases(tree(text, *range(1, 10))), text)
    assert parse.case_base.network.cases.nodes.tobytes() == parse.constraints.nodes.tobytes()


def test_any_tree_can_be_taught_and_takes_effect_at_once(base, with_cases, path):
    text = "猫の|猫の|猫の|猫の|猫"
    parser = with_cases(tree(text, 1, 2, 3, 4))
    for heads in all_trees(5):
        add_cases(path, base, [tree(text, *heads)])
        assert heads_of(parser, text) == list(heads)
    assert sql(path, "SELECT id FROM sentences") == [(1,)]


@settings(max_examples=25)
@given(
    st.lists(
        st.lists(st.none() | st.integers(-1, 5), min_size=5, max_size=5), min_size=2, max_size=2
    )
)
def test_crossing_leftward_and_missing_heads_still_give_trees(base, tmp_path_factory, heads):
    path = tmp_path_factory.mktemp("cases") / "cases"
    texts = [f"{noun}の|赤い|本の|本の|表紙を|見た。" for noun in ("猫", "犬", "鳥")]
    add_cases(path, base, [tree(text, *own) for text, own in zip(texts, heads, strict=False)])
    parser = open_parser(KYOTO, path)
    assert all(is_tree([*heads_of(parser, text), -1]) for text in texts)


def test_a_close_case_overrides_and_a_remote_one_does_not(base, with_cases):
    # No parser would give 古い to the verb, so only the case can.
    parser = with_cases(tree(SENTENCE, 4, 4, 3, 4))
    for close in ("彼は|古い|学校の|門を|見た。", "私は|古い|学校の|赤い|門を|見ました。"):
        assert heads_of(parser, close)[1] == close.count("|") != heads_of(base, close)[1]
    for remote in ("兄は|新しい|病院の|窓を|開けた。", "古い|映画の|結末を|駅で|友人と|見た。"):
        assert heads_of(parser, remote) == heads_of(base, remote)


def test_the_explanation_names_the_case(with_cases):
    parser = with_cases(tree("雨が|降る。", 1), tree(SENTENCE, 4, 4, 3, 4))
    [explanations] = explain_heads(parse_of(parser, "彼は|古い|学校の|門を|見た。"))
    assert explanations[1]["decided_by"] == "close case"
    # 彼 and 私 share their one category, so their F is 1/4, and H is 4.25/5.
    assert explanations[1]["case"] == {
        "number": 2,
        "text": "私は古い学校の門を見た。",
        "link": ["古い", "見た。"],
        "type": "A",
        "head": 4,
        "F": [1, 1],
        "G": 1,
        "H": 0.85,
    }


def paper_decision(parser, text, dependent, heads, experiment="3 F with H"):
    parse = parse_of(parser, text)
    case_base, offered = parse.case_base, np.zeros(len(parse.heads), np.int64)
    offered[dependent] = sum(1 << (head - dependent) for head in heads)
    batch, fingerprints = (
        Cases(parse.constraints.nodes, parse.bunsetsu.firsts),
        fingerprints_of(parse.bunsetsu),
    )
    method = EXPERIMENTS[experiment]
    return apply_cases(
        case_base.network, case_base.constants, method, batch, fingerprints, offered
    )[dependent]


def test_a_b_link_rules_a_head_out(with_cases):
    parser = with_cases(tree(SENTENCE, 4, 3, 3, 4))
    text = "古い|学校の|写真を|撮る。"
    decision = paper_decision(parser, text, 0, [1, 2])
    assert (decision["head"], decision["reason"]) == (2, arrays.RULED_OUT)
    decision = paper_decision(parser, text, 0, [1, 2, 3])
    assert (decision["head"], decision["barred"]) == (NOTHING, 1 << 1)


def test_a_tie_is_left_undecided_until_h_ranks_the_cases(with_cases):
    parser = with_cases(tree(SENTENCE, 4, 3, 3, 4), tree("古い|学校の|門が|壊れる。", 1, 2, 3))
    text = "私は|古い|学校の|門を|見る。"
    for experiment in ("1 same surface", "2 F"):
        decision = paper_decision(parser, text, 1, [2, 3], experiment)
        assert (decision["head"], decision["reason"]) == (NOTHING, arrays.TIE)
    assert paper_decision(parser, text, 1, [2, 3])["head"] == 3


def test_categories_thresholds_and_a_thesaurus_decide_what_is_selected(with_cases, path, tmp_path):
    parser = with_cases(tree("犬が|走る。", 1))
    question = ("猫が|突然|走る。", 0, [1, 2])
    assert paper_decision(parser, *question, "1 same surface")["link"] == NOTHING
    assert paper_decision(parser, *question, "2 F")["head"] == 2
    manage.change_settings(path, {"beta1": 0.5})
    assert paper_decision(parser, *question)["head"] == NOTHING
    (thesaurus := tmp_path / "words.csv").write_text("犬,a,b,c,d\n猫,a,b\n猫,c,d\n", "utf-8")
    manage.change_settings(path, {}, thesaurus=str(thesaurus))
    assert paper_decision(parser, *question)["head"] == 2  # F is now 4/7
    manage.change_settings(path, {"alpha": 4})
    assert paper_decision(parser, *question)["head"] == NOTHING


def test_a_users_categories_replace_the_bundled_ones(with_cases, path, tmp_path):
    parser, question = with_cases(tree("犬が|走る。", 1)), ("先生が|突然|走る。", 0, [1, 2])
    (rules := tmp_path / "rules").write_text(
        "version: 1\ncategories: {alive: [カテゴリ:人, カテゴリ:動物]}", "utf-8"
    )
    for file, head in ((str(rules), 2), ("none", NOTHING)):
        manage.change_settings(path, {}, categories=file)
        assert paper_decision(parser, *question)["head"] == head


def test_an_earlier_decision_takes_crossing_heads_from_a_later_one(with_cases):
    parser = with_cases(tree("犬が|走る。", 1), tree("突然|消える。", 1))
    parse = parse_of(parser, "犬が|突然|走って|消える。")
    case_base, batch = parse.case_base, Cases(parse.constraints.nodes, parse.bunsetsu.firsts)
    method, fingerprints = EXPERIMENTS["1 same surface"], fingerprints_of(parse.bunsetsu)
    for first, expected in ((ANY_HEAD, [2, NOTHING]), (0, [NOTHING, 3])):
        offered = np.array([first, ANY_HEAD, 0, 0])
        decisions = apply_cases(
            case_base.network, case_base.constants, method, batch, fingerprints, offered
        )
        assert decisions["head"][:2].tolist() == expected


def test_many_remote_cases_move_a_head_together(base, with_cases):
    text = "古い|学校の|門を|見た。"
    usual = heads_of(base, text)[0]
    pairs = [
        (a, b) for a in ("病院", "会社", "公園", "工場") for b in ("窓", "壁", "庭", "屋根", "看板")
    ]
    gold = [tree(f"古い|{a}の|{b}を|直す。", 3 - usual, 2, 3) for a, b in pairs]
    assert heads_of(with_cases(gold[0]), text)[0] == usual
    parse = parse_of(with_cases(*gold), text)
    assert parse.heads[0] == 3 - usual
    assert next(explain_heads(parse))[0]["decided_by"] == "link frequencies"


def test_a_relative_clause_and_an_object_are_tallied_as_one(with_cases):
    def most_links(*gold):
        return parse_of(with_cases(*gold), "雨").case_base.link_counts.rows["right"].max()

    assert most_links(tree("機器を|接続する。", 1), tree("接続した|端末", 1)) == 1
    link_counts = parse_of(with_cases(tree("接続した|機器", 1)), "雨").case_base.link_counts.rows
    assert ((link_counts["right"] == 2) & (link_counts["bonus"] > 0)).sum() == 1


def test_experiments_count_ambiguities(with_cases):
    gold = [tree(SENTENCE, 4, 3, 3, 4), tree("雨が|降る。", 1)]
    for row in run_experiments(with_cases(*gold), gold).values():
        assert [row[key] for key in ("ambiguities", "decided", "right", "by B")] == [1, 1, 1, 0]


def test_removing_leaves_nothing_behind(base, with_cases, path):
    parser = with_cases(tree(SENTENCE, 4, 4, 3, 4), tree("雨が|降る。", 1))
    with pytest.raises(InputError, match="no case '9'"):
        manage.remove_cases(path, ["1", "9"])
    assert len(manage.list_cases(path)) == 2
    report = manage.remove_cases(path, ["1", "雨が降る。"])
    assert report == "removed 2; now cases 0, nodes 0, A links 0, B links 0"
    assert heads_of(parser, SENTENCE) == heads_of(base, SENTENCE)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        ("PRAGMA user_version = 2", "later costbuilder"),
        ("PRAGMA application_id = 0", "not a file of cases"),
        ("DROP TABLE links", "no such table"),
        ("DELETE FROM nodes", "damaged"),
        ("DELETE FROM sentences", "damaged"),
        ("UPDATE sources SET head = head + 99", "damaged"),
        ("UPDATE sources SET chance = 'x'", "damaged"),
        ("UPDATE settings SET value = -1 WHERE key = 'alpha'", "alpha must be"),
        ("UPDATE settings SET value = 'long' WHERE key = 'units'", "for units long"),
    ],
)
def test_an_unsound_file_is_refused(with_cases, path, damage, message):
    with_cases(tree(SENTENCE, 4, 3, 3, 4))
    sql(path, damage)
    with pytest.raises(InputError, match=message):
        open_parser(KYOTO, path)


def test_another_file_is_never_written_to(base, path):
    sql(path, "CREATE TABLE mine (x)")
    for content in (path.read_bytes(), b"* 0 -1D\n" * 100):
        path.write_bytes(content)
        with pytest.raises(InputError, match="not a file of cases"):
            add_cases(path, base, [tree("雨が|降る。", 1)])
        assert path.read_bytes() == content


@pytest.mark.parametrize(
    "content",
    [
        "犬\t動物\tペット\n".encode(),
        "# 注\r\n犬, 動物,ペット,,\r\n\r\n".encode("cp932"),
        '"犬";動物\n犬;ペット'.encode("utf-16"),
    ],
)
def test_a_thesaurus_however_saved(tmp_path, content):
    (file := tmp_path / "words").write_bytes(content)
    assert read_thesaurus(file) == {"犬": ["動物", "ペット"]}


def test_faults_in_a_thesaurus_or_categories_name_their_line(tmp_path):
    (file := tmp_path / "words").write_text("犬\t動物\n猫\n", "utf-8")
    with pytest.raises(InputError, match="words:2: give a word and then"):
        read_thesaurus(file)
    with pytest.raises(InputError, match="rules:3: pet needs a condition"):
        parse_categories("version: 1\ncategories:\n  pet: {a: b}\n", "rules")
    with pytest.raises(InputError, match="rules:1: version 2"):
        parse_categories("version: 2\ncategories: {}\n", "rules")
