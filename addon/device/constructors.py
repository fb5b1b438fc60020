"""Constructors for GLSL's structs. Metal has none, so shaders write `make_Lobe(a, b)` in place of `Lobe(a, b)`."""

import re

_STRUCT = re.compile(r"^struct (\w+) \{([^{}]*)\};", re.MULTILINE)


def with_constructors(text: str) -> str:
    """Defines each `make_Name` that `text` calls, after its struct. `text` has no comments; lines keep their numbers.

    It takes the members in their order. Each must be declared on its own, and none may be an array.
    """

    def extended(struct: re.Match[str]) -> str:
        name = struct[1]
        if f"make_{name}(" not in text:
            return struct[0]
        members = list(enumerate(each.split() for each in struct[2].split(";")[:-1]))
        parameters = ", ".join(f"{words[0]} m{index}" for index, words in members)
        assignments = " ".join(f"made.{words[-1]} = m{index};" for index, words in members)
        return f"{struct[0]} {name} make_{name}({parameters}) {{ {name} made; {assignments} return made; }}"

    return _STRUCT.sub(extended, text)
