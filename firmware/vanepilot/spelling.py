"""Guesses which name was meant by one that is not known."""

from vanepilot.constant import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable

__all__ = ()


def _likeness(one: str, other: str) -> float:
    marked = "^" + one + "$"
    shared = sum(marked[i : i + 2] in "^" + other + "$" for i in range(len(marked) - 1))
    return shared / (len(one) + len(other) + 2)


def nearest(word: str, words: "Iterable[str]") -> str:
    """The member of `words` that `word` was most likely meant to be."""
    word = word.lower()[:40]
    ending = word[max(word.find("."), 0) :]  # the right name under the wrong part is a sure guess
    return max(words, key=lambda each: each.endswith(ending) + _likeness(word, each))


def unknown(name: str, names: "Iterable[str]") -> ValueError:
    return ValueError("unknown setting %r: did you mean %s?" % (name, nearest(str(name), names)))
