"""Renders that between them use every shader, for the checks of Metal, of Vulkan's validation layer and of drivers.

A new shader needs a stop here, or a few lines in one, unless a setting alone brings it in: `variations` tries each.
"""

import tempfile
from pathlib import Path
from types import SimpleNamespace

import bpy
import gpu
import numpy as np

from penumbra.addon import device
from penumbra.addon.cli import main as command
from penumbra.addon.render.outputs import OUTPUTS
from penumbra.addon.settings import Settings
from penumbra.addon.settings.declaration import walk
from penumbra.addon.settings.overlay import OverlaySettings
from penumbra.addon.viewport.overlay_region import RegionOverlay
from penumbra.addon.viewport.rendered import Viewport
from support import rendering, stage

SIZE = (48, 32)
SETTINGS = dict(walk(Settings))
SMALL = {"sampling.render": 2, "gi.resolution": 16, "trails.duration": 0.05, "exposure.adaptation_time": 0.01}
LUT = Path(__file__).resolve().parents[1] / "kept" / "warm.cube"
STOPS = {}


def stop(function):
    STOPS[function.__name__] = function
    return function


def change(values):
    for path, value in values.items():
        owner, _, name = f"penumbra.{path}".rpartition(".")
        setattr(bpy.context.scene.path_resolve(owner), name, value)


def switches(*sections, on=True):
    """Every `enabled` in these sections."""
    return {path: on for path in SETTINGS if path.endswith(".enabled") and path.split(".")[0] in sections}


def camera_effects():
    sections = "exposure", "bloom", "flare", "trails", "aberration", "vignette", "grain", "grade"
    return switches(*sections) | {"tone.curve": "AGX", "grade.lut_file": str(LUT)}


def still_life():
    """A sun and a lamp on a floor, a mirror ball and a glowing box, which moves; the camera has depth of field."""
    scene = stage.clear(SIZE)
    scene.render.engine, scene.frame_current = "PENUMBRA", 2
    change(SMALL)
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
def lighting():
    still_life()
    add_glass()
    render()
    render({"rays.shadows": True, "rays.occlusion": True, "ao.strength": 2}, ["FINAL"])
    render({"rays.enabled": False, "reflections.half_resolution": True, "gi.method": "NONE"}, ["FINAL"])


@stop
def indirect_light():
    still_life()
    stage.box((1.3, -1.5, 0.4), (0.6, 0.1, 0.8), stage.shader("BsdfTranslucent"))
    for option in SETTINGS["gi.method"].options:
        render({"gi.method": option.name}, ["DRAFT"])
    render({"gi.method": "VOXEL", "gi.voxel_gather": "RAYS"}, ["DRAFT"])


@stop
def lamps_and_sky():
    scene = still_life()
    stage.plane(400)  # several levels of voxels, and cascades
    stage.sky(stage.node(scene.world, "TexGradient").outputs[0])
    for index in range(40):
        stage.light("POINT", 1, (index / 10 - 2, 2, 0.3), use_shadow=False)
    stage.light("AREA", 20, (1, 0, 3), shape="ELLIPSE", spread=1)
    stage.light("AREA", 20, (-1, 0, 3))
    spot = stage.light("SPOT", 100, (0, -2, 3)).data
    stage.connect(spot.node_tree.nodes["Emission"], {"Color": stage.node(spot, "TexChecker").outputs[0]})
    render()


@stop
def layered_materials():
    still_life()
    layers = {"Coat_Weight": 1, "Sheen_Weight": 1, "Subsurface_Weight": 1, "Anisotropic": 0.5, "Diffuse_Roughness": 1}
    stage.ball((0, -1.5, 0.5), 0.5, stage.principled(**layers), segments=12)
    stage.box((2, 0, 0.3), surface=stage.principled()).active_material.penumbra.shading_model = "PHONG"
    stage.box((2, 1, 0.3), surface=stage.shader("BsdfTranslucent"))
    stage.box((-2, 1, 0.3), surface=stage.principled()).active_material.use_backface_culling = True

    def lit(material):
        shaded = stage.node(material, "ShaderToRGB", {0: stage.node(material, "BsdfPrincipled").outputs[0]})
        occluded = stage.node(material, "AmbientOcclusion", {"Color": shaded.outputs[0]})
        return stage.node(material, "Emission", {"Color": occluded.outputs[0]}).outputs[0]

    stage.box((-2, -1, 0.3), surface=stage.material(lit))
    render(qualities=["FINAL"])


@stop
def height_and_images():
    still_life()
    tiled = bpy.data.images.new("Tiles", 4, 4, tiled=True)
    for index, (method, mapping) in enumerate([("BOTH", "BUMP"), ("BUMP", "PARALLAX"), ("BUMP", "RELIEF")]):
        material = stage.principled()
        material.displacement_method, material.penumbra.height_mapping = method, mapping
        height = stage.node(material, "TexImage", image=tiled).outputs[0]
        offset = stage.node(material, "Displacement", {"Height": height, "Scale": 0.1}).outputs[0]
        stage.connect(material.node_tree.nodes["Material Output"], {"Displacement": offset})
        stage.plane(0.8, material, (index - 1, -2, 0.1))
    render({"gi.method": "NONE"}, ["DRAFT"])


@stop
def volumes():
    scene = still_life()
    add_glass()
    smoke = stage.box((0, 1, 1), (3, 1, 2), stage.principled()).active_material
    for owner, output in ((smoke, "Material Output"), (scene.world, "World Output")):
        density = stage.node(owner, "TexGradient").outputs[1]
        medium = stage.node(owner, "VolumePrincipled", {"Density": density}).outputs[0]
        stage.connect(owner.node_tree.nodes[output], {"Volume": medium})
    render({"volumes.height_fog.enabled": True})


@stop
def toon_and_lines():
    still_life()
    add_glass()
    render(switches("toon", "lines") | {"toon.pattern.mapping": "UV", "lines.attribute": "Weights"})


@stop
def camera_and_film():
    scene = still_life()
    waving = stage.plane(1, at=(0, -2, 0.3), cuts=3)
    waving.modifiers.new("Wave", "WAVE")
    render(camera_effects() | {"gi.method": "NONE"})
    scene.render.film_transparent = True
    render(qualities=["DRAFT"])


@stop
def render_passes():
    scene = still_life()
    add_glass()
    layer = scene.view_layers[0]
    for output in OUTPUTS.values():
        if output.switch:
            owner, _, name = output.switch.rpartition(".")
            setattr(layer.path_resolve(owner) if owner else layer, name, True)
    layer.aovs.add().name = "Paint"
    stage.node(bpy.data.materials[0], "OutputAOV", aov_name="Paint")
    render({"volumes.height_fog.enabled": True}, ["FINAL"])


@stop
def viewport_and_overlay():
    """Into an off-screen buffer, with the startup file's viewport."""
    scene = still_life()
    scene.penumbra.quality = "DRAFT"
    device.ensure_context()
    space = next(area for screen in bpy.data.screens for area in screen.areas if area.type == "VIEW_3D").spaces[0]
    region = SimpleNamespace(width=SIZE[0], height=SIZE[1])
    context = SimpleNamespace(scene=scene, screen=None, space_data=space, region=region, region_data=space.region_3d)
    space.region_3d.view_perspective = "CAMERA"
    views = [OverlaySettings(mode="INSPECT", view=each.name) for each in dict(walk(OverlaySettings))["view"].options]
    effects = [OverlaySettings(occlusion=True, shadows=shadows) for shadows in (False, True)]
    depsgraph, overlay, buffer = bpy.context.evaluated_depsgraph_get(), RegionOverlay(0), gpu.types.GPUOffScreen(*SIZE)
    with buffer.bind():
        Viewport().draw(context, depsgraph)
        for settings in (OverlaySettings(), OverlaySettings(mode="PICTURE"), *effects, *views):
            overlay.draw(context, depsgraph, settings)
    buffer.free()


@stop
def post_command():
    scene = still_life()
    stage.assign(scene.view_layers[0], use_pass_z=True, use_pass_normal=True, use_pass_vector=True)
    scene.render.image_settings.media_type = "MULTI_LAYER_IMAGE"
    scene.render.use_motion_blur = False
    change({"quality": "DRAFT", "gi.method": "NONE"})
    with tempfile.TemporaryDirectory() as folder:
        scene.render.filepath = f"{folder}/in.exr"
        bpy.ops.render.render(write_still=True)
        assert not command(["post", f"{folder}/in.exr", "-o", f"{folder}/out.exr", "--set", "ao.enabled=true"])
        assert np.isfinite(rendering.read(f"{folder}/out.exr")).all()


def needs(path):
    """The values that other settings must have for this one to matter."""
    parts = path.split(".")
    values = {f"{'.'.join(parts[:depth])}.enabled": True for depth in range(1, len(parts))}
    if condition := SETTINGS[path].shown_if:
        values[".".join([*parts[:-1], condition[0]])] = condition[1][0]
    return {name: value for name, value in values.items() if name in SETTINGS and name != path}


def variations():
    """Each value of each switch and each choice, in a draft and in a final render."""
    still_life()
    add_glass()
    for path, setting in SETTINGS.items():
        values = [not setting.default] if setting.kind == "toggle" else [each.name for each in setting.options]
        for value in values if path != "quality" else ():
            changed = needs(path) | {path: value} | ({"grade.lut_file": str(LUT)} if "lut_" in path else {})
            render(changed)
            change({name: SETTINGS[name].default for name in changed})
