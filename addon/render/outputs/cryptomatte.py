"""Cryptomatte: for each pixel, the IDs that cover it and by how much, in order of coverage.

Friedman and Jones 2015, "Fully Automatic ID Mattes with Support for Motion Blur and Transparency". IDs cannot go
through the filters that blur the image, so the mattes take more samples instead, across the lens and the shutter.
"""

import struct
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from ... import device
from ...arrays import Floats
from ...device import Block, Layer, Texture
from ...scene.camera import Camera, Pose
from ...scene.geometry import Geometry
from ...scene.materials import Feature, Material
from ...scene.motion import in_between
from ...scene.scene import Scene
from ...settings import Settings
from ..core.bindings import Bindings
from ..core.cache import Context, Keyed, cached
from ..core.frame import Frame, once_per_frame
from ..core.queries import is_blank
from ..core.sampling import GOLDEN_STEP, Sample
from ..geometry.gpu_scene import INSTANCES_PER_ROW, table_texture
from ..geometry.meshes import MeshPass, camera_draw_list, draw_meshes
from ..passes.gbuffer import BACKGROUND_DEPTH, camera_bindings, scene_features
from .output import Output

DRAFT_SAMPLES = 16
BLURRED_SAMPLES = 64
MAX_LAYERS = 12  # of blended surfaces; the opaque surface is given what those beyond would take
_MASK = 0xFFFF_FFFF
_SHAPING = Feature.CUT_OUT | Feature.BLENDED | Feature.DISPLACEMENT


def _scrambled(word: int) -> int:
    word = word * 0xCC9E_2D51 & _MASK
    return ((word << 15 | word >> 17) & _MASK) * 0x1B87_3593 & _MASK


def murmur3(data: bytes) -> int:
    """Appleby's MurmurHash3, 32 bits, with the seed 0."""
    whole, state = len(data) // 4 * 4, 0
    for (word,) in struct.iter_unpack("<I", data[:whole]):
        state ^= _scrambled(word)
        state = ((state << 13 | state >> 19) * 5 + 0xE654_6B64) & _MASK
    state ^= _scrambled(int.from_bytes(data[whole:], "little")) ^ len(data)
    for shift, factor in ((16, 0x85EB_CA6B), (13, 0xC2B2_AE35)):
        state = (state ^ state >> shift) * factor & _MASK
    return state ^ state >> 16


@lru_cache(maxsize=1 << 16)
def id_bits(name: str) -> int:
    """The name's hash, with an exponent that makes it an ordinary 32-bit float."""
    bits = murmur3(name.encode(errors="surrogateescape"))
    return bits ^ 1 << 23 if bits >> 23 & 255 in (0, 255) else bits


def id_of(name: str) -> float:
    return float(struct.unpack("<f", struct.pack("<I", id_bits(name)))[0])


@dataclass(frozen=True)
class Cryptomatte(Output):
    """One kind of matte. Its running result is an array texture of pages, and each page is a pass of Blender's."""

    # By the object's session_uid, or by the compiled material's name.
    names: Mapping[int | str, str] = field(default_factory=dict, compare=False, kw_only=True)
    is_of_materials: bool = field(default=False, kw_only=True)

    @property
    def pass_names(self) -> list[str]:
        return [f"{self.name}{page:02}" for page in range(len(self.channels) // 4)]

    @property
    def pages(self) -> int:
        """Each holds two IDs. There is one to spare, in which an ID that turns up late can gain ground."""
        return len(self.pass_names) + 1

    def keys_in(self, geometry: Geometry) -> list[int | str]:
        if self.is_of_materials:
            return [each.name for each in geometry.materials]
        return list(np.unique(geometry.object_ids).tolist())

    def name_of(self, key: int | str) -> str:
        return self.names.get(key, str(key))

    def pixels(self, texture: Texture) -> Floats:
        """Blender reads back only the first layer of an array texture, so each is copied."""
        page, pages = Texture(texture.size, "RGBA32F"), []
        for index in range(len(self.pass_names)):
            inputs: device.Inputs = {"pages": texture, "params": Block.shared({"index": index})}
            device.fullscreen("cryptomatte/page.frag.glsl", inputs, {"page": page})
            pages.append(page.read())
        return np.concatenate(pages, axis=2)

    def accumulate(self, frame: Frame, earlier: Texture | None) -> Texture:
        surfaces, opaque, weight = _layers(frame), self.build(frame), 1 / (frame.sample.index + 1)
        geometry = frame.scene.geometry
        # Where things are has no say in their IDs, and nothing is renamed within a frame.
        key = (geometry.object_ids.tobytes(), [each.name for each in geometry.materials], frame.scene.frame)
        ids = _ids(frame, Keyed(key, geometry), matte=self)
        ranked, spare = (frame.graph.texture(frame.size, "RGBA32F", self.pages) for _ in range(2))

        def run() -> None:
            layers = [*surfaces.blended[: surfaces.filled], opaque]
            before = earlier or (spare if len(layers) % 2 else ranked)  # a first sample keeps nothing of it
            for index, layer in enumerate(layers):
                after = ranked if (len(layers) - index) % 2 else spare
                reads = {"earlier": before, "layer": layer, "nearer_layer": layers[index - 1], "ids": ids}
                params = {"kept": 1.0 if index else 1 - weight, "weight": weight, "is_first": index == 0}
                params |= {"is_of_materials": self.is_of_materials}
                fill_pages("cryptomatte/insert.frag.glsl", reads, params, after)
                before = after

        reads = [opaque, *surfaces.blended, *filter(None, [earlier])]
        frame.graph.add("cryptomatte", reads, [ranked, spare], run)
        return ranked


def cryptomatte_output(kind: str, levels: int, names: Mapping[int | str, str]) -> Cryptomatte:
    """The channels are in lower case, which keeps OpenEXR's lossy codecs off them."""
    channels, build = "rgba" * -(-levels // 2), lambda frame: _layers(frame).opaque
    is_of_materials = kind == "Material"
    return Cryptomatte(
        f"Crypto{kind}", channels, "COLOR", build, is_averaged=False, names=names, is_of_materials=is_of_materials
    )


def fill_pages(shader: str, reads: device.Inputs, params: Mapping[str, device.Uniform], pages: Texture) -> None:
    """A draw for each page: Blender attaches only one layer of a texture at a time."""
    for page in range(pages.layers):
        inputs = {**reads, "params": Block.shared({**params, "page": page})}
        device.fullscreen(shader, inputs, {"out_page": Layer(pages, page)}, {"PAGES": pages.layers})


def subsamples(scene: Scene, camera: Camera, settings: Settings, of: Sample) -> Iterator[tuple[Scene, Camera, Sample]]:
    """Those that stand for one sample of the image. In a sharp Final, that is the very same, so that edges agree."""
    motion = camera.motion if settings.motion_blur.enabled else None
    moves = motion is not None and any(motion.shares)
    is_blurred = moves or (settings.dof.enabled and camera.lens.radius > 0)
    each = -(-(BLURRED_SAMPLES if is_blurred else DRAFT_SAMPLES if of.is_draft else 1) // of.count)
    for index in range(of.index * each, (of.index + 1) * each):
        pose = Pose(scene.geometry, camera)
        if motion and moves:
            time = (index * GOLDEN_STEP + 0.5) % 1 * 2 - 1
            pose = in_between(pose, motion.after if time > 0 else motion.before, abs(time) * motion.shares[time > 0])
        moved = scene if pose.geometry is scene.geometry else replace(scene, geometry=pose.geometry)
        yield moved, pose.camera, Sample(index, of.count * each)


@cached
def _ids(context: Context, geometry: Keyed[Geometry], *, matte: Cryptomatte) -> Texture:
    """For each instance, or for each material."""
    ids = np.array([id_of(matte.name_of(key)) for key in matte.keys_in(geometry.value)], dtype=np.float32)
    if not matte.is_of_materials:
        ids = ids[np.unique(geometry.value.object_ids, return_inverse=True)[1]]
    return table_texture(ids[:, None, None], INSTANCES_PER_ROW, "R32F")


@dataclass
class _Layers:
    """See cryptomatte/layer.frag.glsl."""

    opaque: Texture
    blended: list[Texture]  # from the front
    filled: int = 0  # how many of them hold anything, once they are drawn


def _is_blended(material: Material) -> bool:
    return Feature.BLENDED in material.features


@once_per_frame
def _layers(frame: Frame) -> _Layers:
    count = MAX_LAYERS if Feature.BLENDED in scene_features(frame) else 0
    layers = _Layers(frame.texture("RGBA32F"), [frame.texture("RGBA32F") for _ in range(count)])
    z_buffer = frame.texture("DEPTH_COMPONENT32F")
    bindings_of, reads = camera_bindings(frame, Bindings())
    indices = {material: index for index, material in enumerate(frame.scene.geometry.materials)}

    def draw(layer: Texture, neighbours: Bindings) -> None:
        def bindings(material: Material) -> Bindings | None:
            if neighbours.inputs and not _is_blended(material):
                return None
            params = Block.shared({"material": indices[material], "is_first": layer in layers.blended[:1]})
            return bindings_of(material) | neighbours | Bindings({"params": params})

        def is_plain(material: Material) -> bool:
            return not (material.features & _SHAPING or material.culls_back_faces)

        shader, outputs = "cryptomatte/layer.frag.glsl", {"out_layer": layer}
        if neighbours.inputs and layer is not layers.blended[0]:
            device.fullscreen(
                "cryptomatte/empty_layer.frag.glsl", {"nearer_layer": neighbours.inputs["nearer_layer"]}, outputs
            )
        else:
            layer.clear(BACKGROUND_DEPTH, -1, -1, 1 if neighbours.inputs else 0)
        z_buffer.clear(1.0)
        with device.target(outputs, z_buffer):
            mesh_pass = MeshPass(shader, outputs, bindings, is_plain, shader)
            draw_meshes(frame, frame.view, camera_draw_list(frame), mesh_pass)

    def run() -> None:
        draw(layers.opaque, Bindings())
        for nearer, layer in zip([layers.opaque, *layers.blended], layers.blended, strict=False):
            draw(layer, Bindings({"opaque_layer": layers.opaque, "nearer_layer": nearer}, {"PEELS": 1}))
            if is_blank(z_buffer):
                break
            layers.filled += 1

    frame.graph.add("cryptomatte", reads.inputs.values(), [layers.opaque, *layers.blended, z_buffer], run)
    return layers
