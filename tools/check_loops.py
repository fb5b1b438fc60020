"""Holds every loop in GLSL to a bound.   check_loops.py

A GPU runs an endless loop until its driver resets. llvmpipe cuts one off, so no rendered test would show it.

A loop passes if its condition compares an integer counter with a limit, and each turn steps that counter toward the
limit: in the loop's head, or unconditionally in its body. A limit that is converted from a float needs min() or
clamp(), since an infinite float becomes the largest integer.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

GLSL_ROOT = Path(__file__).resolve().parents[1] / "glsl"
ITERATORS = ("next_light(", "next_light_near(")  # each call uses up one light of a finite list

_COMMENT = re.compile(r"/\*.*?\*/|//[^\n]*", re.DOTALL)
_COMPARISON = re.compile(r"(?:\+\+|--)?([\w.]+)(?:\+\+|--)?(?: \+ \d+)? ([<>])=? (.+)", re.DOTALL)
_CLOSERS = {"(": ")", "{": "}"}


def _end_of_brackets(text: str, start: int) -> int:
    """Just past the bracket that closes the one at `start`."""
    depth = 0
    for index in range(start, len(text)):
        depth += (text[index] == text[start]) - (text[index] == _CLOSERS[text[start]])
        if depth == 0:
            return index + 1
    return len(text)


def _blanked(text: str, opener: str) -> str:
    """With semicolons in place of these brackets and all that is in them."""
    while (start := text.find(opener)) >= 0:
        end = _end_of_brackets(text, start)
        text = text[:start] + ";" * (end - start) + text[end:]
    return text


def _requirements(condition: str) -> list[str]:
    """The terms that must all hold for the loop to go on."""
    outer = _blanked(condition, "(")
    if "||" in outer or "?" in outer:
        return []
    cuts = [-2, *(found.start() for found in re.finditer("&&", outer)), len(condition)]
    return [condition[cuts[index] + 2 : end].strip() for index, end in enumerate(cuts[1:])]


def _loops(text: str) -> Iterator[tuple[int, str, str, str]]:
    """Each loop's place, condition, step clause and body."""
    tails = set()  # the `while` of each `do`
    for found in re.finditer(r"\b(for|while|do)\s*(?=[({])", text):
        end = _end_of_brackets(text, found.end())
        inside, rest = text[found.end() + 1 : end - 1], text[end:].lstrip()
        if found[1] == "do":
            tails.add(tail := text.index("while", end))
            start = text.index("(", tail)
            yield found.start(), text[start + 1 : _end_of_brackets(text, start) - 1], "", inside
        elif found.start() not in tails:
            body = rest[1 : _end_of_brackets(rest, 0) - 1] if rest.startswith("{") else ""
            _, condition, step = inside.split(";") if found[1] == "for" else ("", inside, "")
            yield found.start(), condition, step, body


def _is_counted(term: str, step: str, body: str, before: str) -> bool:
    if not (comparison := _COMPARISON.fullmatch(term)):
        return False
    name, limit = rf"(?<![\w.]){re.escape(comparison[1])}(?![\w.])", comparison[3]
    sign, other = (r"\+", "-") if comparison[2] == "<" else ("-", r"\+")
    toward = rf"{sign}{sign}{name}|{name}(?:{sign}{sign}| {sign}= {'| >>= ' * (sign == '-')})"
    away = rf"{other}{other}{name}|{name}(?:{other}{other}| [{other}*/]?= )"
    kinds = re.findall(rf"\b(float|int|uint) (?:[^;(){{}}]*, )?{name}", before + term)
    if kinds[-1:] == ["float"] or re.search(away, f"{step};{body}") or _is_unlimited_float(limit, before):
        return False
    certain = [re.split(r"\?|&&|\|\||\b(?:if|else)\b", each)[0] for each in _blanked(body, "{").split(";")]
    return any(re.search(toward, each) for each in (term, step, *(() if "continue" in body else certain)))


def _is_unlimited_float(limit: str, before: str) -> bool:
    values = (re.findall(rf"\b{name} = ([^;]*);", before)[-1:] for name in re.findall(r"(?<![\w.])\w+", limit))
    for value in (limit, *(each for found in values for each in found)):
        if re.search(r"\b(?:int|ivec\d)\([^;]*(?:\d\.\d|length\(|/)", value) and not re.search(r"min\(|clamp\(", value):
            return True
    return False


def unbounded_loops(text: str) -> list[int]:
    """Their line numbers."""
    text = _COMMENT.sub(lambda found: "\n" * found[0].count("\n"), text)
    lines = []
    for place, condition, step, body in _loops(text):
        function_start = text.rfind("\n}\n", 0, place) + 1
        before = text[function_start : text.index(condition, place)]
        terms = _requirements(condition)
        if not any(term.startswith(ITERATORS) or _is_counted(term, step, body, before) for term in terms):
            lines.append(text.count("\n", 0, place) + 1)
    return lines


def main() -> int:
    faults = [
        f"{path.relative_to(GLSL_ROOT.parent)}:{line}: this loop needs an integer counter with a limit"
        for path in sorted(GLSL_ROOT.rglob("*.glsl"))
        for line in unbounded_loops(path.read_text(encoding="utf-8"))
    ]
    print("\n".join(faults) or "Every loop in GLSL has a bound")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
