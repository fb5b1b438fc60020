"""Settings of the camera and film effects."""

from dataclasses import dataclass


@dataclass(frozen=True)
class PostSettings:
    pass
