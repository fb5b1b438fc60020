"""Writes the node groups as an asset library, a folder for Preferences > File Paths: make build"""

import sys
import uuid
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import bpy
import numpy as np

from .. import nodes
from ..addon.arrays import Floats
from ..nodes import catalogue
from . import node_gallery

FILE_NAME = "penumbra_nodes.blend"
PREVIEW = 128


def _catalogue_id(path: str) -> str:
    """The same in every build, so that a newer library takes the place of an older one."""
    return str(uuid.uuid5(uuid.NAMESPACE_OID, path))


def _set_preview(group: Any, picture: Floats) -> None:
    height, width, _ = picture.shape
    left = (width - height) // 3
    square = node_gallery.resized(picture[:, left : left + height], PREVIEW, PREVIEW)
    preview = group.preview_ensure()
    preview.image_size = (PREVIEW, PREVIEW)
    preview.image_pixels_float.foreach_set(np.dstack([square[::-1], np.ones((PREVIEW, PREVIEW), np.float32)]).ravel())


def write_library(folder: Path, previews: Mapping[str, Floats]) -> None:
    paths = {family: f"Penumbra/{family}" for family in catalogue.FAMILIES}
    groups = set()
    for family, definitions in catalogue.FAMILIES.items():
        for definition in definitions:
            group = nodes.group(definition.name)
            group.asset_mark()
            asset = group.asset_data
            asset.catalog_id, asset.description = _catalogue_id(paths[family]), definition.description
            asset.author, asset.license = "The Penumbra developers", "GPL-3.0-or-later"
            _set_preview(group, previews[definition.name])
            groups.add(group)
    folder.mkdir(parents=True, exist_ok=True)
    bpy.data.libraries.write(str(folder.absolute() / FILE_NAME), groups, fake_user=True, compress=True)
    lines = [f"{_catalogue_id(path)}:{path}:{path.replace('/', '-')}" for path in ("Penumbra", *paths.values())]
    (folder / "blender_assets.cats.txt").write_text("\n".join(["VERSION 1", "", *lines, ""]), encoding="utf-8")


def main() -> None:
    write_library(Path(sys.argv[1]), {name: after for name, _, after in node_gallery.pictures()})
