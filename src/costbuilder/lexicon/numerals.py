"""Numbers in kanji, with their readings."""

from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any

_Spelled = tuple[str, str]


def pairs(text: str) -> dict[str, str]:
    """Read `a=b c=d`. An item with no `=` gets the empty string."""
    return {item.partition("=")[0]: item.partition("=")[2] for item in text.split()}


def numerals(rules: Mapping[str, Any]) -> dict[str, str]:
    """Read every number below 10,000, the round ones above, and years as in 二〇二四.

    `rules` is `numerals` of readings.yaml.
    """
    digits, irregular = list(pairs(rules["digits"]).items()), pairs(rules["irregular"])
    places = [
        list(_multiples(digits, place, irregular)) for place in pairs(rules["places"]).items()
    ]
    # In order of value, from the empty one for 0.
    small = [_joined(*parts) for parts in product(*places[::-1], [("", ""), *digits[1:]])]
    large = [one for value, one in enumerate(small) if value and _is_round(value)]
    found = dict([digits[0], *small[1:]])
    for value in (*range(10, 100), *range(*rules["years"])):
        found["".join(digits[int(digit)][0] for digit in str(value))] = small[value][1]
    for unit in pairs(rules["units"]).items():
        found.update([unit, *(_joined(one, unit) for one in large)])
        found.update(_joined(one, unit, rest) for one in small[1:100] for rest in places[-1][1:])
    for start, reading in irregular.items():
        found[start] = reading
    return found


def _multiples(
    digits: list[_Spelled], place: _Spelled, irregular: Mapping[str, str]
) -> Iterator[_Spelled]:
    yield from (("", ""), place)
    for digit in digits[2:]:
        surface, reading = _joined(digit, place)
        yield surface, irregular.get(surface, reading)


def _is_round(value: int) -> bool:
    return len(str(value).rstrip("0")) <= 2


def _joined(*parts: _Spelled) -> _Spelled:
    surfaces, readings = zip(*parts, strict=True)
    return "".join(surfaces), "".join(readings)
