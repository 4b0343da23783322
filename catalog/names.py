"""Names compared as people mean them. Done in Python, because databases disagree on case and accents."""

import re
import unicodedata
from functools import lru_cache

# Letters that Unicode does not build from a plain letter and an accent, Hausa's among them.
_PLAIN_LETTERS = str.maketrans("ıøłđɓɗƙƴ", "ioldbdky", "'’`ʼ")
# A point or comma between digits is kept, so that 1.5 kVA is not 15 kVA.
_SEPARATORS = re.compile(r"(?:[\s_\-‐-―()\u200b-\u200d\ufeff]|(?<!\d)[.,]|[.,](?!\d))+")


@lru_cache(maxsize=8192)
def fold(name: str) -> str:
    """Lower case, without accents, with one space between words: "Ọ̀ṣun-Òkè" gives "osun oke"."""
    letters = unicodedata.normalize("NFKD", name).casefold()
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return _SEPARATORS.sub(" ", plain.translate(_PLAIN_LETTERS)).strip()


def match_key(name: str) -> str:
    """Equal for names that differ only in case, accents or spacing."""
    return fold(name).replace(" ", "")
