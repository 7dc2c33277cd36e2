"""Mine bunsetsu pattern costs from raw Japanese text, and analyze text with them."""

from typing import TYPE_CHECKING

from costbuilder.errors import InputError
from costbuilder.sentence import Bunsetsu, Morpheme, Sentence

__all__ = ["Analyzer", "Bunsetsu", "InputError", "Morpheme", "Sentence"]

if TYPE_CHECKING:
    from costbuilder.api import Analyzer
else:
    # On first use, since most of the package's programs need no compiler.
    def __getattr__(name: str) -> type:
        if name != "Analyzer":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from costbuilder.api import Analyzer

        return Analyzer
