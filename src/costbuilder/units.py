"""The name under which pickles and older programs find the result classes."""

from costbuilder.sentence import Bunsetsu, Morpheme, Sentence

__all__ = ["Bunsetsu", "Morpheme", "Sentence"]
