"""Renders the current scene to arrays: linear RGBA, top row first."""

import tempfile
from pathlib import Path

import bpy
import numpy as np
import OpenImageIO as oiio

from penumbra.addon.final import notices
from penumbra.tools.bench import measure

flip, to_display = measure.error, measure.to_display


def read(path):
    return oiio.ImageBuf(str(path)).get_pixels(oiio.FLOAT)


def render():
    """Render with the scene's engine as it is set up."""
    output = bpy.context.scene.render
    output.image_settings.media_type = "IMAGE"
    output.image_settings.file_format = "OPEN_EXR"
    output.image_settings.color_mode = "RGBA"
    output.image_settings.color_depth = "32"
    with tempfile.TemporaryDirectory() as folder:
        output.filepath = str(Path(folder) / "frame.exr")
        bpy.ops.render.render(write_still=True)
        return read(output.filepath)


def use_penumbra(quality="FINAL", **settings):
    """The defaults, but for `settings`: `shadows__filter="PCF"` sets scene.penumbra.shadows.filter."""
    scene = bpy.context.scene
    scene.render.engine = "PENUMBRA"
    values = {"quality": quality} | {key.replace("__", "."): value for key, value in settings.items()}
    for path, value in values.items():
        owner, _, name = f"penumbra.{path}".rpartition(".")
        setattr(scene.path_resolve(owner), name, value)


def use_direct_only(quality="FINAL", **settings):
    """No bounces and no reflections: light comes straight from the lamps and the sky.

    Only for a test of the rasteriser's own lighting, one whose answer has no bounces, or one that must be quick.
    """
    use_penumbra(quality, **{"gi__method": "NONE", "reflections__enabled": False} | settings)


def use_cycles(samples=64, bounces=0):
    scene = bpy.context.scene
    scene.render.engine = "CYCLES"
    scene.cycles.samples = samples
    scene.cycles.max_bounces = scene.cycles.diffuse_bounces = bounces
    scene.cycles.use_denoising = scene.cycles.use_adaptive_sampling = False
    scene.cycles.sample_clamp_indirect = 0
    if scene.world and scene.world.cycles.sampling_method == "AUTOMATIC":  # the automatic size takes seconds to build
        scene.world.cycles.sampling_method, scene.world.cycles.sample_map_resolution = "MANUAL", 256


def penumbra(quality="FINAL", **settings):
    use_penumbra(quality, **settings)
    return render()


def direct_only(quality="FINAL", **settings):
    use_direct_only(quality, **settings)
    return render()


def cycles(samples=64, bounces=0):
    use_cycles(samples, bounces)
    return render()


def relative_error(image, reference):
    """The mean absolute difference of RGB, as a share of the reference's mean."""
    return float(np.abs(image[..., :3] - reference[..., :3]).mean() / reference[..., :3].mean())


def save(path, *images, zoom=1):
    """Write linear images side by side as a PNG, to look at."""
    sheet = np.hstack([to_display(each) for each in images]).repeat(zoom, 0).repeat(zoom, 1)
    oiio.ImageBuf(np.ascontiguousarray(sheet)).write(str(path), "uint8")


def passes():
    """Render to a multilayer EXR, and return its passes by "<view layer>.<pass>"."""
    output = bpy.context.scene.render
    output.image_settings.media_type = "MULTI_LAYER_IMAGE"
    output.image_settings.color_depth = "32"
    found = {}
    with tempfile.TemporaryDirectory() as folder:
        output.filepath = str(Path(folder) / "frame.exr")
        bpy.ops.render.render(write_still=True)
        for part in range(oiio.ImageBuf(output.filepath).nsubimages):
            buffer = oiio.ImageBuf(output.filepath, part, 0)
            pixels = buffer.get_pixels(oiio.FLOAT)
            for index, channel in enumerate(buffer.spec().channelnames):
                name, _, letter = channel.rpartition(".")
                found.setdefault(name, {})[letter] = pixels[..., index]
    return {name: np.dstack([it[each] for each in sorted(it, key="RGBXYZUVWA".index)]) for name, it in found.items()}


def blocks(image, size):
    """The means of squares of pixels, which takes the noise out of a reference."""
    height, width = (side // size for side in image.shape[:2])
    return image[: height * size, : width * size].reshape(height, size, width, size, -1).mean(axis=(1, 3))


def warnings():
    """What the last render could not show."""
    return notices.of(bpy.context.scene)
