"""What a GLSL library needs bound in order to work."""

from dataclasses import dataclass, field

from ..device import Defines, Inputs


@dataclass(frozen=True)
class Bindings:
    inputs: Inputs = field(default_factory=dict)
    defines: Defines = field(default_factory=dict)
    includes: tuple[str, ...] = ()  # the library's files, for mesh passes that include them only for some materials

    def __or__(self, other: "Bindings") -> "Bindings":
        return Bindings(
            {**self.inputs, **other.inputs}, {**self.defines, **other.defines}, self.includes + other.includes
        )
