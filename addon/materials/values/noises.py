"""Noise, Voronoi, Gabor and White Noise."""

from ..node import Node
from ..registry import Outputs, translates
from .coordinates import texture_vector


def _in_dimensions(node: Node, dimensions: int, vector: str) -> str:
    """A vec4 whose unused axes are zero."""
    if dimensions == 1:
        return f"vec4({node.input('W')}, 0.0, 0.0, 0.0)"
    if dimensions == 2:
        return f"vec4({vector}.xy, 0.0, 0.0)"
    return f"vec4({vector}, {node.input('W') if dimensions == 4 else '0.0'})"


def _scaled_place(node: Node, dimensions: int) -> str:
    vector = texture_vector(node) if dimensions > 1 else ""
    return node.let("vec4", f"{_in_dimensions(node, dimensions, vector)} * {node.input('Scale')}")


def _inputs_or_zero(node: Node, *keys: str) -> str:
    """Inputs that the node's mode hides cost nothing."""
    return ", ".join(node.input(key) if node.socket(key).enabled else "0.0" for key in keys)


@translates("TexNoise")
def noise(node: Node) -> Outputs:
    node.include("values/noise.glsl")
    dimensions = int(node.blender.noise_dimensions[0])
    shape = _inputs_or_zero(node, "Detail", "Roughness", "Lacunarity", "Offset", "Gain")
    fractal = f"make_Fractal(NOISE_{node.blender.noise_type}, {str(node.blender.normalize).lower()}, {shape})"
    channels = 3 if node.feeds("Color") else 1
    place, distortion = _scaled_place(node, dimensions), node.input("Distortion")
    color = node.let("vec3", f"noise_texture({place}, {dimensions}, {channels}, {distortion}, {fractal})")
    return {"Fac": f"{color}.r", "Color": color}


@translates("TexWhiteNoise", differences="It depends on every bit of its input, so it equals Cycles' on snapped input.")
def white_noise(node: Node) -> Outputs:
    node.include("values/hash.glsl")
    dimensions = int(node.blender.noise_dimensions[0])
    key = _in_dimensions(node, dimensions, node.input("Vector") if dimensions > 1 else "")
    return {"Value": f"hashed({key}, {dimensions})", "Color": f"hashed_color({key}, {dimensions})"}


@translates("TexGabor")
def gabor(node: Node) -> Outputs:
    node.include("values/arithmetic.glsl")
    node.include("values/gabor.glsl")
    dimensions = int(node.blender.gabor_type[0])
    if dimensions == 2:
        heading = f"vec2({node.input('Orientation 2D')}, 0.0)"
    else:
        axis = node.input("Orientation 3D")
        heading = f"vec2(angle_of(length({axis}.xy), {axis}.z), angle_of({axis}.y, {axis}.x))"
    arguments = f"{_scaled_place(node, dimensions)}.xyz, {dimensions}, {node.inputs('Frequency', 'Anisotropy')}"
    phasor = node.let("vec2", f"gabor_phasor({arguments}, {heading})")
    return {
        "Value": f"0.5 + 0.5 * {phasor}.y",
        "Phase": f"0.5 + angle_of({phasor}.y, {phasor}.x) / TAU",
        "Intensity": f"length({phasor})",
    }


@translates("TexVoronoi")
def voronoi(node: Node) -> Outputs:
    node.include("values/arithmetic.glsl")
    node.include("values/voronoi.glsl")
    dimensions, feature = int(node.blender.voronoi_dimensions[0]), node.blender.feature
    has_metric = dimensions > 1 and feature in ("F1", "F2", "SMOOTH_F1")
    metric = f"VORONOI_{node.blender.distance if has_metric else 'EUCLIDEAN'}"
    shape = f"{_inputs_or_zero(node, 'Exponent')}, clamp01({node.input('Randomness')})"
    cells = node.let("Cells", f"make_Cells({dimensions}, {metric}, {shape}, {_inputs_or_zero(node, 'Smoothness')})")
    place = _scaled_place(node, dimensions)
    if feature == "N_SPHERE_RADIUS":
        return {"Radius": f"voronoi_sphere_radius({cells}, {place})"}
    octaves = f"make_Octaves({node.inputs('Detail', 'Roughness', 'Lacunarity')}, {str(node.blender.normalize).lower()})"
    if feature == "DISTANCE_TO_EDGE":
        return {"Distance": f"voronoi_edges({cells}, {octaves}, {place})"}
    site = node.let("Site", f"voronoi_sites({cells}, {octaves}, VORONOI_{feature}, {place})")
    position = f"({site}.position * divide_or_zero(1.0, {node.input('Scale')}))"
    return {
        "Distance": f"{site}.distance",
        "Color": f"{site}.color",
        "Position": f"{position}.xyz",
        "W": f"{position}.{'x' if dimensions == 1 else 'w'}",
    }
