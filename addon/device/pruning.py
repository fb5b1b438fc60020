"""Drops from a shader's text what it does not use. Compilers parse and check all that they are given."""

import re
from collections import defaultdict

_COMMENT = re.compile(r"/\*.*?\*/", re.DOTALL)
_NAME = re.compile(r"[A-Za-z_]\w*")
# As the files are written: a function starts in the first column, and is one line or ends with a brace in that column.
_FUNCTION = re.compile(r"^\w+ (\w+)\([^(){};#]*\)(?: \{ [^\n]* \}|\n\{\n.*?^\}) *$", re.DOTALL | re.MULTILINE)


def pruned(text: str) -> str:
    """Without comments, and without the functions that `main` cannot reach. Line numbers stay as they are."""
    text = _COMMENT.sub(lambda found: "\n" * found[0].count("\n"), text)
    bodies: defaultdict[str, str] = defaultdict(str)
    for found in _FUNCTION.finditer(text):
        bodies[found[1]] += found[0]
    used: set[str] = set()
    waiting = {"main", *_NAME.findall(_FUNCTION.sub("", text))} & bodies.keys()
    while waiting:
        used |= waiting
        waiting = {name for each in waiting for name in _NAME.findall(bodies[each])} & bodies.keys() - used
    return _FUNCTION.sub(lambda found: found[0] if found[1] in used else "\n" * found[0].count("\n"), text)
