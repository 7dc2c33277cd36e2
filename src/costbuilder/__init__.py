"""Mine bunsetsu pattern costs from raw Japanese text, and analyze text with them."""

__all__ = ["Analyzer", "Bunsetsu", "InputError", "Morpheme", "Sentence"]

# Nothing is imported before its first use, not even `typing`: the command cannot catch Ctrl-C
# until this file has run, and most of the package's programs need no compiler.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from costbuilder.api import Analyzer
    from costbuilder.errors import InputError
    from costbuilder.sentence import Bunsetsu, Morpheme, Sentence
else:

    def __getattr__(name: str) -> type:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from importlib import import_module

        module = {"Analyzer": "api", "InputError": "errors"}.get(name, "sentence")
        return getattr(import_module(f"{__name__}.{module}"), name)

    def __dir__() -> list[str]:
        return [*globals(), *__all__]
