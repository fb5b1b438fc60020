"""Reads Cryptomatte from a multilayer EXR by its specification, without Blender."""

import json

import bpy
import numpy as np
import OpenImageIO as oiio


def _float_bits(hashed):
    """Cycles' manifest has the bare hash; "Veil 1" is a name for which that would not be a number."""
    return hashed & 0x807F_FFFF | min(max(hashed >> 23 & 255, 1), 254) << 23


def read_mattes(path):
    """Render to `path`. Returns {"Object": {name: coverage}, ...}, and the image's alpha under "Alpha"."""
    output = bpy.context.scene.render
    output.image_settings.media_type, output.image_settings.color_depth = "MULTI_LAYER_IMAGE", "32"
    output.filepath = str(path)
    bpy.ops.render.render(write_still=True)
    channels, metadata = {}, {}
    for part in range(oiio.ImageBuf(str(path)).nsubimages):
        buffer = oiio.ImageBuf(str(path), part, 0)
        channels |= dict(zip(buffer.spec().channelnames, buffer.get_pixels(oiio.FLOAT).transpose(2, 0, 1), strict=True))
        metadata |= {each.name: each.value for each in buffer.spec().extra_attribs}
    found = {"Alpha": channels["ViewLayer.Combined.A"]}
    for key in (each.removesuffix("name") for each in metadata if each.startswith("crypto") and each.endswith("/name")):
        assert (metadata[f"{key}hash"], metadata[f"{key}conversion"]) == ("MurmurHash3_32", "uint32_to_float32")
        layer = metadata[f"{key}name"]
        passes = sorted({name[:-2] for name in channels if name.startswith(layer)})
        ids, shares = (np.array([channels[f"{it}.{c}"] for it in passes for c in pair]) for pair in ("rb", "ga"))
        assert output.engine == "CYCLES" or (np.diff(shares, axis=0) <= 0).all()
        manifest = json.loads(metadata[f"{key}manifest"])
        found[layer.removeprefix("ViewLayer.Crypto")] = {
            name: (shares * (ids.view(np.uint32) == _float_bits(int(bits, 16)))).sum(axis=0)
            for name, bits in manifest.items()
        }
    return found
