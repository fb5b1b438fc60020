"""Anti-aliasing for images of one sample: morphological (MLAA), and by subpixel reconstruction (SRAA)."""

from ... import device
from ...device import Texture
from ...scene.materials import Feature, Material
from ..core.frame import Frame
from ..geometry.meshes import MeshPass, camera_draw_list, draw_meshes
from .gbuffer import BACKGROUND_DEPTH, OPAQUE_ONLY, SEE_THROUGH, camera_bindings, coverage

LONGEST_EDGE = 24  # pixels searched each way
BOX_VARIANCE = 1 / 12
FILTER_VARIANCE = 0.0772  # of Blackman-Harris, per squared filter size
SUBPIXELS = 3  # along each axis, as in antialias/reconstruct.frag.glsl. Odd, so that one is the pixel's own sample
_SHAPING = SEE_THROUGH | Feature.CUT_OUT | Feature.DISPLACEMENT


def add_antialiasing(frame: Frame, image: Texture, is_blurred: bool = False) -> Texture:
    """In an image that `is_blurred`, colours no longer lie where their surfaces do."""
    filter_size, sampling = frame.scene.film.filter_size, frame.settings.sampling
    if not (frame.sample.is_draft and sampling.smooth_draft and filter_size >= 0.5):
        return image
    softening = min(max(FILTER_VARIANCE * filter_size**2 - BOX_VARIANCE, 0.0) / 2, 0.2)
    if sampling.edge_method == "MLAA" or is_blurred:
        return _blend(frame, image, _areas(frame, image), softening)
    if SUBPIXELS * max(frame.size) > device.limits().texture_size:
        frame.problems.warnings[
            "The image is too large for subpixel edges on this GPU; morphological ones are used"
        ] = None
        return _blend(frame, image, _areas(frame, image), softening)
    reads: device.Inputs = {
        "view": frame.view.block,
        "image": image,
        "smoothed": _blend(frame, image, _areas(frame, image), 0.0),
        "subpixels": _subpixels(frame),
    }
    color, params = frame.texture(), {"subpixels": SUBPIXELS**2, "far_taps": 4 * LONGEST_EDGE}
    frame.graph.draw("anti-aliasing", "antialias/reconstruct.frag.glsl", reads, {"color": color}, params, cost=128)
    return _blend(frame, color, None, softening)


def _areas(frame: Frame, image: Texture) -> Texture:
    edges, areas = frame.texture("RG8"), frame.texture("RGBA8")
    frame.graph.draw("anti-aliasing", "antialias/edges.frag.glsl", {"image": image}, {"edges": edges})
    frame.graph.draw(
        "anti-aliasing", "antialias/areas.frag.glsl", {"edges": edges}, {"areas": areas}, {"longest": LONGEST_EDGE}
    )
    return areas


def _blend(frame: Frame, image: Texture, areas: Texture | None, softening: float) -> Texture:
    color, reads = frame.texture(), {"image": image, "areas": areas or image}
    params = {"softening": softening, "has_areas": float(areas is not None)}
    frame.graph.draw("anti-aliasing", "antialias/blend.frag.glsl", reads, {"color": color}, params)
    return color


def _is_plain(material: Material) -> bool:
    return not (material.features & _SHAPING or material.culls_back_faces)


def _subpixels(frame: Frame) -> Texture:
    size, shader = (SUBPIXELS * frame.size[0], SUBPIXELS * frame.size[1]), "antialias/subpixels.frag.glsl"
    subpixels, z_buffer = frame.graph.texture(size, "RG32F"), frame.graph.texture(size, "DEPTH_COMPONENT32F")
    opaque = coverage(OPAQUE_ONLY)
    bindings_of, reads = camera_bindings(frame, opaque)
    outputs = {"out_subpixel": subpixels}
    mesh_pass = MeshPass(shader, outputs, lambda it: opaque if _is_plain(it) else bindings_of(it), _is_plain, shader)

    def run() -> None:
        subpixels.clear(BACKGROUND_DEPTH, 0)
        z_buffer.clear(1.0)
        with device.target(outputs, z_buffer):
            draw_meshes(frame, frame.view, camera_draw_list(frame), mesh_pass)

    frame.graph.add("anti-aliasing", reads.inputs.values(), [subpixels, z_buffer], run)
    return subpixels
