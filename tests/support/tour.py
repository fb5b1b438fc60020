"""Renders that between them use every shader, for the checks of Metal, of Vulkan's validation layer and of drivers.

A new shader needs a stop here, or a few lines in one, unless a setting alone brings it in: `variations` tries each.
"""

import tempfile
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import bpy
import gpu
import numpy as np
import pytest

from penumbra.addon import device
from penumbra.addon.cli import main as command
from penumbra.addon.render.bvh import triangles
from penumbra.addon.render.outputs import OUTPUTS
from penumbra.addon.render.path_tracing import openings, radiance_cache
from penumbra.addon.settings import Settings
from penumbra.addon.settings.declaration import walk
from penumbra.addon.settings.overlay import OverlaySettings
from penumbra.addon.settings.post import AFTER_SAMPLING
from penumbra.addon.ui.toon_groups import TOON, toon_group
from penumbra.addon.viewport.overlay_region import RegionOverlay
from penumbra.addon.viewport.rendered import Viewport
from support import characters, merl, rendering, stage

SIZE = (48, 32)
SETTINGS = dict(walk(Settings))
SMALL = {"sampling.render": 2, "gi.resolution": 16, "trails.duration": 0.05, "exposure.adaptation_time": 0.01}
LUT = Path(__file__).resolve().parents[1] / "kept" / "warm.cube"
STOPS = {}
_OUTPUT = tempfile.TemporaryDirectory(prefix="penumbra-tour-")


def stop(function):
    STOPS[function.__name__] = function
    return function


def change(values):
    for path, value in values.items():
        owner, _, name = f"penumbra.{path}".rpartition(".")
        setattr(bpy.context.scene.path_resolve(owner), name, value)


def values_of(paths):
    found = {path: bpy.context.scene.penumbra.path_resolve(path) for path in paths}
    return {path: tuple(value) if SETTINGS[path].kind == "color" else value for path, value in found.items()}


def switches(*sections, on=True):
    """Every `enabled` in these sections."""
    return {path: on for path in SETTINGS if path.endswith(".enabled") and path.split(".")[0] in sections}


def other_value(setting):
    """One that is not the default, and costs about as much; None for files and the like."""
    low, high = setting.soft_range or setting.range
    match setting.kind:
        case "toggle":
            return not setting.default
        case "choice":
            return next(each.name for each in reversed(setting.options) if each.name != setting.default)
        case "integer":
            return setting.default + (1 if setting.default < high else -1)
        case "number":
            step = abs(setting.default) / 3 or (high - low) / 10
            return setting.default + (step if setting.default + step <= high else -step)
        case "color":
            return tuple(0.1 * index + 0.2 + 0.5 * each for index, each in enumerate(setting.default))


def other_numbers(*sections):
    """Many a feature is off while its number is 0."""
    chosen = {path: each for path, each in SETTINGS.items() if path.split(".")[0] in sections}
    return {path: other_value(each) for path, each in chosen.items() if each.kind == "number"}


def camera_effects():
    sections = "exposure", "bloom", "flare", "trails", "aberration", "vignette", "grain", "grade"
    return switches(*sections) | {"tone.curve": "AGX", "grade.lut_file": str(LUT)}


def still_life(traces_rays=False):
    """A sun and a lamp on a floor, a mirror ball and a glowing box, which moves; the camera has depth of field."""
    scene = stage.clear(SIZE)
    scene.render.engine, scene.frame_current = "PENUMBRA", 2
    scene.render.filepath = f"{_OUTPUT.name}/frame"
    change(SMALL | {"rays.enabled": traces_rays})
    stage.sky((0.2, 0.3, 0.4))
    stage.plane(8, stage.principled((0.7, 0.5, 0.3), 0.6))
    stage.ball((-1, 0, 0.7), 0.7, stage.principled(roughness=0.05, Metallic=1), segments=12)
    box = stage.box((0.6, 0, 0.5), surface=stage.principled(Emission_Color=(1, 0.5, 0.2), Emission_Strength=2))
    for frame in (1, 3):
        box.location.x += 0.3
        box.keyframe_insert("location", frame=frame)
    stage.light("SUN", 2, (2, -1, 4), angle=0.1)
    stage.light("POINT", 80, (0, 1, 1.6), shadow_soft_size=0.1)
    lens = stage.camera((0, -5, 2), (0, 0, 0.7), lens=35).data
    stage.assign(lens.dof, use_dof=True, focus_distance=3, aperture_fstop=0.2, aperture_blades=5)
    scene.render.use_motion_blur = True
    return scene


def add_glass():
    stage.ball((0, -1.5, 0.5), 0.5, stage.principled(roughness=0.2, Transmission_Weight=1), segments=12)
    stage.box((1.3, -1.5, 0.4), (0.6, 0.1, 0.8), stage.principled(Alpha=0.5))


def render(values=None, qualities=("DRAFT", "FINAL")):
    change(values or {})
    for quality in qualities:
        bpy.context.scene.penumbra.quality = quality
        bpy.ops.render.render()


@stop
def lighting(traces_rays):
    still_life(traces_rays)
    add_glass()
    render()
    render({"ao.strength": 2, "reflections.half_resolution": True, "gi.method": "NONE"}, ["FINAL"])


@stop
def traced_rays(_traces_rays):
    still_life(True)
    add_glass()
    render({"gi.denoiser": "BUILT_IN", "ao.strength": 2}, ["FINAL"])
    render({"gi.method": "PROBES", "rays.shadows": True, "rays.occlusion": True}, ["FINAL"])


@stop
def indirect_light(traces_rays):
    still_life(traces_rays)
    stage.box((1.3, -1.5, 0.4), (0.6, 0.1, 0.8), stage.shader("BsdfTranslucent"))
    for option in SETTINGS["gi.method"].options:
        render({"gi.method": option.name}, ["DRAFT"])
    render({"gi.method": "VOXEL", "gi.voxel_gather": "RAYS"}, ["DRAFT"])


@stop
def lamps_and_sky(traces_rays):
    scene = still_life(traces_rays)
    stage.plane(400)  # several levels of voxels, and cascades
    stage.sky(stage.node(scene.world, "TexGradient").outputs[0])
    for index in range(40):
        stage.light("POINT", 1, (index / 10 - 2, 2, 0.3), use_shadow=False)
    stage.light("AREA", 20, (1, 0, 3), shape="ELLIPSE", spread=1)
    stage.light("AREA", 20, (-1, 0, 3))
    pebble = stage.box((0, -2, 0), (0.1, 0.1, 0.1)).data
    for index in range(20):  # enough to be merged
        stage.add(pebble, (index / 5 - 2, -1, 0), scale=(0.1, 0.1, 0.1))
    spot = stage.light("SPOT", 100, (0, -2, 3)).data
    stage.connect(spot.node_tree.nodes["Emission"], {"Color": stage.node(spot, "TexChecker").outputs[0]})
    spot_object = bpy.data.objects[spot.name]
    spot_object.light_linking.receiver_collection = bpy.data.collections.new("Receivers")
    spot_object.light_linking.receiver_collection.objects.link(bpy.data.objects["Mesh"])
    render()
    render({"volumes.height_fog.enabled": True, "gi.method": "NONE"}, ["FINAL"])


@stop
def layered_materials(traces_rays):
    still_life(traces_rays)
    layers = {"Coat_Weight": 1, "Sheen_Weight": 1, "Subsurface_Weight": 1, "Anisotropic": 0.5, "Diffuse_Roughness": 1}
    stage.ball((0, -1.5, 0.5), 0.5, stage.principled(**layers), segments=12)
    stage.box((2, 0, 0.3), surface=stage.principled()).active_material.penumbra.shading_model = "PHONG"
    stage.box((0, 1.5, 0.3), surface=merl.material(merl.file_of(merl.satin), Alpha=0.5))
    stage.box((1, -2, 0.3), surface=stage.principled(Thin_Film_Thickness=300, Transmission_Weight=0.5))
    stage.box((2, 1, 0.3), surface=stage.shader("BsdfTranslucent"))
    stage.box((-2, 1, 0.3), surface=stage.principled()).active_material.use_backface_culling = True

    def lit(material):
        shaded = stage.node(material, "ShaderToRGB", {0: stage.node(material, "BsdfPrincipled").outputs[0]})
        occluded = stage.node(material, "AmbientOcclusion", {"Color": shaded.outputs[0]})
        cast = stage.node(material, "Raycast", {"Direction": stage.node(material, "Bevel").outputs[0]})
        return stage.node(material, "Emission", {"Color": occluded.outputs[0], 1: cast.outputs[2]}).outputs[0]

    stage.box((-2, -1, 0.3), surface=stage.material(lit))
    render(qualities=["FINAL"])
    render({"gi.method": "NONE", "reflections.enabled": False}, ["DRAFT"])
    render({"toon.enabled": True}, ["DRAFT"])


@stop
def hair(traces_rays):
    still_life(traces_rays)
    characters.wig(stage.shader("BsdfHairPrincipled"), count=20)
    render()


@stop
def height_and_images(traces_rays):
    still_life(traces_rays)
    tiled = bpy.data.images.new("Tiles", 4, 4, tiled=True)
    painted = stage.image(np.ones((4, 4, 3)), is_float=False)
    for index, (method, mapping) in enumerate([("BOTH", "BUMP"), ("BUMP", "PARALLAX"), ("BUMP", "RELIEF")]):
        material = stage.principled()
        material.displacement_method, material.penumbra.height_mapping = method, mapping
        height = stage.node(material, "TexImage", image=tiled).outputs[0]
        offset = stage.node(material, "Displacement", {"Height": height, "Scale": 0.1}).outputs[0]
        stage.connect(material.node_tree.nodes["Material Output"], {"Displacement": offset})
        bent = stage.node(material, "NormalMap", base="ORIGINAL").outputs[0]
        bumped = stage.node(
            material, "Bump", {"Height": stage.node(material, "TexCoord").outputs["Normal"], "Normal": bent}
        )
        stage.connect(material.node_tree.nodes["Principled BSDF"], {"Normal": bumped.outputs[0]})
        stage.plane(0.8, material, (index - 1, -2, 0.1))

    def more_images_than_samplers(material):
        total = (0, 0, 0)
        for _ in range(24):
            color = stage.node(material, "TexImage", image=painted.copy()).outputs[0]
            total = stage.node(material, "VectorMath", {0: color, 1: total}).outputs[0]
        return stage.node(material, "Emission", {"Color": total}).outputs[0]

    stage.plane(0.8, stage.material(more_images_than_samplers), (2, -2, 0.1))
    render(switches("lines"), ["FINAL"])


@stop
def volumes(traces_rays):
    scene = still_life(traces_rays)
    add_glass()
    smoke = stage.box((0, 1, 1), (3, 1, 2), stage.principled()).active_material
    for owner, output in ((smoke, "Material Output"), (scene.world, "World Output")):
        density = stage.node(owner, "TexGradient").outputs[1]
        medium = stage.node(owner, "VolumePrincipled", {"Density": density}).outputs[0]
        stage.connect(owner.node_tree.nodes[output], {"Volume": medium})
    render({"volumes.height_fog.enabled": True})
    scene.world.node_tree.links.remove(scene.world.node_tree.nodes["World Output"].inputs["Volume"].links[0])
    stage.connect(smoke.node_tree.nodes["Principled Volume"], {"Emission Strength": 1})
    render({"volumes.height_fog.enabled": False, "volumes.bounced_light": True})


@stop
def toon_and_lines(traces_rays):
    still_life(traces_rays)
    add_glass()
    paint = stage.material(lambda new: stage.node(new, "Group", node_tree=toon_group(TOON)).outputs[0])
    stage.ball((2, 0, 0.5), 0.5, paint, segments=12)
    bpy.ops.mesh.primitive_monkey_add(size=0.5, location=(0, -1, 0.5))  # its eyes are loose parts
    render(
        switches("toon", "lines") | {"rays.shadows": True, "toon.pattern.mapping": "UV", "lines.attribute": "Weights"}
    )
    render(other_numbers("toon", "lines") | {"lines.scale": 16, "svg.enabled": True}, ["DRAFT"])


@stop
def camera_and_film(traces_rays):
    scene = still_life(traces_rays)
    waving = stage.plane(1, at=(0, -2, 0.3), cuts=3)
    waving.modifiers.new("Wave", "WAVE")
    render(camera_effects() | {"gi.method": "NONE", "grade.contrast": 1.2})
    scene.render.film_transparent = True
    with tempfile.TemporaryDirectory() as folder:
        curves = Path(folder) / "curves.cube"
        curves.write_text("LUT_1D_SIZE 2\n0 0 0\n1 0.9 0.8\n")
        render({"grade.lut_file": str(curves)}, ["DRAFT"])


@stop
def render_passes(traces_rays):
    scene = still_life(traces_rays)
    add_glass()
    layer = scene.view_layers[0]
    for output in OUTPUTS.values():
        if output.switch:
            owner, _, name = output.switch.rpartition(".")
            setattr(layer.path_resolve(owner) if owner else layer, name, True)
    stage.assign(layer, use_pass_cryptomatte_object=True, use_pass_cryptomatte_material=True)
    layer.cycles.denoising_store_passes = True
    layer.aovs.add().name = "Paint"
    stage.node(bpy.data.materials[0], "OutputAOV", aov_name="Paint")
    render({"volumes.height_fog.enabled": True}, ["FINAL"])
    stage.plane(3, at=(0, 0, 0.1), is_shadow_catcher=True)
    render(qualities=["FINAL"])


@stop
def sharp_draft(traces_rays):
    scene = still_life(traces_rays)
    scene.camera.data.dof.use_dof = scene.render.use_motion_blur = False
    for option in SETTINGS["sampling.edge_method"].options:
        render({"gi.method": "NONE", "sampling.edge_method": option.name}, ["DRAFT"])


@stop
def instances_and_portals(traces_rays):
    """As in a large render: no flattening, a cache of radiance and a search for windows."""
    scene = still_life(traces_rays)
    stage.sky(stage.node(scene.world, "TexGradient").outputs[0])
    window = stage.light("AREA", 1, (0, 3, 2)).data
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(triangles, "MAX_FLATTENED", 2)
        patch.setattr(radiance_cache, "MIN_SAMPLES", 0)
        patch.setattr(openings, "MIN_SAMPLES", 0)
        for window.cycles.is_portal in (False, True):
            render(qualities=["FINAL"] * traces_rays)


@stop
def panorama(traces_rays):
    scene = still_life(traces_rays)
    stage.assign(scene.camera.data, type="PANO", panorama_type="EQUIRECTANGULAR")
    stage.assign(scene.view_layers[0], use_pass_z=True, use_pass_normal=True, use_pass_cryptomatte_object=True)
    render({"gi.method": "NONE"}, ["DRAFT"])


@stop
def viewport_and_overlay(traces_rays):
    """Into an off-screen buffer, with the startup file's viewport."""
    scene = still_life(traces_rays)
    scene.penumbra.quality = "DRAFT"
    device.ensure_context()
    space = next(area for screen in bpy.data.screens for area in screen.areas if area.type == "VIEW_3D").spaces[0]
    region = SimpleNamespace(width=SIZE[0], height=SIZE[1])
    context = SimpleNamespace(scene=scene, screen=None, space_data=space, region=region, region_data=space.region_3d)
    space.region_3d.view_perspective = "CAMERA"
    views = [OverlaySettings(mode="INSPECT", view=each.name) for each in dict(walk(OverlaySettings))["view"].options]
    effects = [OverlaySettings(lines=each, occlusion=True, shadows=each) for each in (False, True)]
    depsgraph, overlay, buffer = bpy.context.evaluated_depsgraph_get(), RegionOverlay(0), gpu.types.GPUOffScreen(*SIZE)
    with buffer.bind():
        Viewport().draw(context, depsgraph)
        for settings in (OverlaySettings(), OverlaySettings(mode="PICTURE"), *effects, *views):
            overlay.draw(context, depsgraph, settings)
        change({"gi.method": "NONE"})
        RegionOverlay(0).draw(
            context, bpy.context.evaluated_depsgraph_get(), OverlaySettings(mode="INSPECT", view="VOXELS")
        )
        change({"shadows.enabled": False})
        RegionOverlay(0).draw(
            context, bpy.context.evaluated_depsgraph_get(), OverlaySettings(mode="INSPECT", view="CASCADES")
        )
    buffer.free()


@stop
def post_command(traces_rays):
    scene = still_life(traces_rays)
    stage.assign(scene.view_layers[0], use_pass_z=True, use_pass_normal=True, use_pass_vector=True)
    scene.render.image_settings.media_type = "MULTI_LAYER_IMAGE"
    scene.render.use_motion_blur = False
    change({"quality": "DRAFT", "gi.method": "NONE"})
    with tempfile.TemporaryDirectory() as folder:
        scene.render.filepath = f"{folder}/in.exr"
        bpy.ops.render.render(write_still=True)
        effects = [f"--set={name}.enabled=true" for name in ("ao", "dof", "motion_blur")]
        assert not command(["post", f"{folder}/in.exr", "-o", f"{folder}/out.exr", *effects])
        assert np.isfinite(rendering.read(f"{folder}/out.exr")).all()


def visit_all(traces_rays=False):
    """The path tracer is slow to compile, so unless it `traces_rays` everywhere, one stop alone uses that."""
    for visit in STOPS.values():
        visit(traces_rays)


def capture_one_mesh():
    """With the further rounds that a real GPU takes."""
    scene = stage.clear(SIZE)
    scene.render.engine = "PENUMBRA"
    stage.ball(segments=12)
    stage.camera((0, -4, 0))
    device.ensure_context()
    real_gpu = replace(device.limits(), orders_fragments=False)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(device, "limits", lambda: real_gpu)
        render(SMALL, ["DRAFT"])


def needs(path):
    """The values that other settings must have for this one to matter."""
    parts = path.split(".")
    values = {f"{'.'.join(parts[:depth])}.enabled": True for depth in range(1, len(parts))}
    if condition := SETTINGS[path].shown_if:
        values[".".join([*parts[:-1], condition[0]])] = condition[1][0]
    values |= {"tone.curve": "AGX"} if path == "tone.look" else {"grade.lut_file": str(LUT)} if ".lut_" in path else {}
    return {name: value for name, value in values.items() if name in SETTINGS and name != path}


def variations():
    """Each value of each switch and each choice, in a draft and, where that differs, in a final render."""
    still_life(True)
    add_glass()
    change({"gi.denoiser": "BUILT_IN"})  # the other is slow, and has no shaders
    for path, setting in SETTINGS.items():
        values = [not setting.default] if setting.kind == "toggle" else [each.name for each in setting.options]
        for value in values if path != "quality" else ():
            changed = needs(path) | {path: value}
            earlier = values_of(changed)
            render(changed, ["DRAFT"] if path.split(".")[0] in AFTER_SAMPLING else ["DRAFT", "FINAL"])
            change(earlier)
