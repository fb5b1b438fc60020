"""Frees GPU objects while there is still a GPU.

Blender as a Python module shuts down before Python frees its last objects, and freeing one after that crashes.
"""

import atexit
from typing import Any, Self
from weakref import WeakSet

_holders: WeakSet["Holder"] = WeakSet()


class Holder:
    """Base of every class that keeps an object of the gpu module in an attribute."""

    def __new__(cls, *_args: Any, **_kwargs: Any) -> Self:
        holder = super().__new__(cls)
        _holders.add(holder)
        return holder


@atexit.register
def _free_all() -> None:
    for holder in list(_holders):
        vars(holder).clear()
