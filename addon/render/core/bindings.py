"""What a GLSL library needs bound in order to work."""

from typing import NamedTuple

from ...device import Defines, Inputs


class Bindings(NamedTuple):
    inputs: Inputs = {}
    defines: Defines = {}
    includes: tuple[str, ...] = ()  # the library's files, for mesh passes that include them only for some materials

    def __or__(self, other: "Bindings") -> "Bindings":
        return Bindings(
            {**self.inputs, **other.inputs}, {**self.defines, **other.defines}, self.includes + other.includes
        )
