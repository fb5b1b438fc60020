"""The compositor library: node groups of native nodes, which render without the add-on."""

from typing import Any

from . import catalogue, store

__all__ = ["group"]


def group(name: str) -> Any:
    """The node group with this short name, such as "Ambient Occlusion". It is built if the file does not have it."""
    return store.public_group(catalogue.find(name))
