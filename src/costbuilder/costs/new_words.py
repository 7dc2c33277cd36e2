from typing import NamedTuple
class NewWord(NamedTuple):
    word: str
    pos: str
    reading: str
    lemma: str
    frequency: int
    example: str
