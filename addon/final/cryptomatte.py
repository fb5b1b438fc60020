"""The names that Cryptomatte passes stand for, and the manifest that lets a reader pick by them."""

import json
from collections.abc import Iterable
from typing import Any

import bpy

from ..render.outputs import Output
from ..render.outputs.cryptomatte import Cryptomatte, cryptomatte_output, id_bits, murmur3
from ..scene.geometry import Geometry
from ..sync.shading import DEFAULT_MATERIAL


def _root(obj: Any) -> Any:
    while obj.parent:
        obj = obj.parent
    return obj


def _names(kind: str) -> dict[int | str, str]:
    """As in Cycles: without the library's name, and an asset is named after its topmost parent."""
    if kind == "Material":
        names: dict[int | str, str] = {each.name_full: each.name for each in bpy.data.materials}
        names.setdefault(DEFAULT_MATERIAL.name, "default_surface")
        return names
    return {each.session_uid: (_root(each) if kind == "Asset" else each).name for each in bpy.data.objects}


def wanted_mattes(view_layer: Any) -> list[Output]:
    kinds = [it for it in ("Object", "Material", "Asset") if getattr(view_layer, f"use_pass_cryptomatte_{it.lower()}")]
    return [cryptomatte_output(kind, view_layer.pass_cryptomatte_depth, _names(kind)) for kind in kinds]


def write_manifests(result: Any, view_layer: str, outputs: Iterable[Output], geometry: Geometry) -> None:
    """Into the render result's metadata, which Blender's node reads and an OpenEXR file keeps."""
    for matte in (each for each in outputs if isinstance(each, Cryptomatte)):
        layer, names = f"{view_layer}.{matte.name}", sorted(set(map(matte.name_of, matte.keys_in(geometry))))
        manifest = json.dumps({it: f"{id_bits(it):08x}" for it in names}, ensure_ascii=False, separators=(",", ":"))
        fields = {"name": layer, "hash": "MurmurHash3_32", "conversion": "uint32_to_float32", "manifest": manifest}
        for key, value in fields.items():
            result.stamp_data_add_field(f"cryptomatte/{murmur3(layer.encode()) >> 4:07x}/{key}", value)
