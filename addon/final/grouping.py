"""Joins messages that say the same of several materials, lamps or objects."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

MAX_NAMED = 3
_ABOUT_A_BLOCK = re.compile(r'(Material|World|Light|Object) "(.+?)"(?:, node "(.+?)")?(?:: | )(.+)', re.DOTALL)


@dataclass
class Group:
    first: str  # the first of its messages
    problem: str
    blocks: dict[str, list[str]] = field(default_factory=dict)  # their names, by their kind

    @property
    def text(self) -> str:
        if sum(map(len, self.blocks.values())) < 2:
            return self.first
        problem = self.problem if not self.problem.startswith(("is ", "has ", "could ")) else f"each {self.problem}"
        return f"{'; '.join(_listed(kind, names) for kind, names in self.blocks.items())}: {problem}"


def _listed(kind: str, names: list[str]) -> str:
    more = f" and {len(names) - MAX_NAMED} more" if len(names) > MAX_NAMED else ""
    return f"{kind}{'s' * (len(names) > 1)} " + ", ".join(f'"{name}"' for name in names[:MAX_NAMED]) + more


def grouped(messages: Iterable[str]) -> list[Group]:
    groups: dict[object, Group] = {}
    for message in messages:
        if not (match := _ABOUT_A_BLOCK.fullmatch(message)):
            groups.setdefault(message, Group(message, message))
            continue
        kind, name, node, problem = match.groups()
        if node and "image" not in problem:  # without its node, "not supported" would say nothing
            problem = f'node "{re.sub(r"[.]\d+$", "", node)}": {problem}'
        names = groups.setdefault(problem, Group(message, problem)).blocks.setdefault(kind, [])
        if name not in names:
            names.append(name)
    return list(groups.values())
