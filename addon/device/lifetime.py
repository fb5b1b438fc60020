"""Frees GPU objects while there is still a GPU.

Blender as a Python module shuts down before Python frees its last objects, and freeing one after that crashes.
"""

import atexit
from typing import Any, Self
from weakref import WeakSet

_resources: WeakSet["GpuResource"] = WeakSet()


class GpuResource:
    """Base of every class that keeps an object of the gpu module in an attribute."""

    def __new__(cls, *_args: Any, **_kwargs: Any) -> Self:
        resource = super().__new__(cls)
        _resources.add(resource)
        return resource


@atexit.register
def _free_all() -> None:
    for resource in list(_resources):
        vars(resource).clear()
