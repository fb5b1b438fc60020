"""The Object Info node's Random, as Cycles derives it from an object's name."""

from functools import lru_cache

_WORD = 0xFFFF_FFFF


@lru_cache(maxsize=65536)
def object_random(name: str) -> int:
    """The final mix of Jenkins 2006, "lookup3", over a rolling hash of the name's signed bytes."""
    rolled = 0
    for byte in name.encode():
        rolled = (rolled * 37 + (byte - 256 if byte > 127 else byte)) & _WORD
    start = 0xDEAD_BEEF + (2 << 2) + 13
    words = [(start + rolled) & _WORD, start, start]
    for step, bits in enumerate((14, 11, 25, 16, 4, 14, 24)):
        target, source = (step + 2) % 3, words[(step + 1) % 3]
        words[target] = ((words[target] ^ source) - (source << bits | source >> (32 - bits))) & _WORD
    return words[2]
