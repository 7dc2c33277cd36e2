from pathlib import Path

import pytest

from costbuilder.errors import InputError
from costbuilder.pipeline.settings import (
    load_settings,
    parse_overrides,
    workflow_root,
)


def test_the_shipped_config_has_the_defaults():
    shipped = load_settings(workflow_root() / "config.yaml", {"corpus": "a"})
    assert shipped == load_settings(None, {"corpus": "a"})


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "cp932"])
def test_overrides_come_before_the_file_and_that_before_defaults(codec, tmp_path):
    path = tmp_path / "c.yaml"
    path.write_bytes(
        "corpus: [新聞の記事, 2024_01]\r\nunits: kyoto\r\nresults: a\r\n".encode(codec)
    )
    settings = load_settings(path, {"results": 2024})
    here = Path.cwd()
    assert settings.corpus == [str(here / "新聞の記事"), str(here / "2024_01")]
    assert (settings.units, settings.results) == ("kyoto", here / "2024")
    assert (settings.pattern_rules, settings.corrections, settings.gold) == ("paper", None, [])


def test_overrides_get_their_types_from_the_schema():
    pairs = ["corpus=a=b", "shard_size=500", "thresholds=[.8, .7,.6,.5,.4,.3,.2,1e-5]"]
    pairs += ["drop_repeats=true", "text_column=[title, 2]", "corrections="]
    settings = load_settings(None, parse_overrides(pairs))
    assert (settings.drop_repeats, settings.text_column) == (True, ["title", "2"])
    assert settings.corrections is None
    assert (Path(settings.corpus[0]).name, settings.shard_size) == ("a=b", 500)
    assert settings.thresholds == [0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.00001]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("unit: long", "unknown config key 'unit'; did you mean units"),
        ("zzz: 1", "unknown config key 'zzz'; choose from corpus, "),
        ("units: short", "units must be long or kyoto"),
        ("results:", "results must be the path of a folder"),
        ("results: [a]", "results must be the path of a folder"),
        ("shard_size: many", "shard_size must be auto, or a number"),
        ("drop_repeats: often", "drop_repeats must be true or false"),
        ("encoding: sjsi", "unknown encoding 'sjsi'"),
        ("thresholds: [0.1, 0.2]", "thresholds must be 8 shares"),
        ("thresholds: [8, 7, 6, 5, 4, 3, 2, low]", "thresholds must be a list of 8"),
        ("units: long: x", "not valid YAML"),
    ],
)
def test_a_mistake_is_named_with_its_line(line, message, tmp_path):
    path = tmp_path / "c.yaml"
    path.write_text(f"corpus: a\n{line}\n")
    with pytest.raises(InputError, match=rf"c\.yaml:2: {message}"):
        load_settings(path, {})
