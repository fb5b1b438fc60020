"""Brick, Checker, Gradient, Magic and Wave."""

from ..node import Node
from ..registry import Outputs, translates
from .coordinates import texture_vector

GRADIENTS = {
    "LINEAR": "{p}.x",
    "QUADRATIC": "square(max({p}.x, 0.0))",
    "EASING": "smooth_ramp(clamp01({p}.x))",
    "DIAGONAL": "0.5 * ({p}.x + {p}.y)",
    "SPHERICAL": "0.999999 - length({p})",
    "QUADRATIC_SPHERE": "square(max(0.999999 - length({p}), 0.0))",
    "RADIAL": "0.5 + angle_of({p}.y, {p}.x) / TAU",
}

BANDS = {"X": "{p}.x", "Y": "{p}.y", "Z": "{p}.z", "DIAGONAL": "dot({p}, vec3(0.5))"}
RINGS = {"X": "length({p}.yz)", "Y": "length({p}.xz)", "Z": "length({p}.xy)", "SPHERICAL": "length({p})"}
PROFILES = {"SIN": "0.5 - 0.5 * cos({})", "SAW": "fract({} / TAU)", "TRI": "1.0 - abs(2.0 * fract({} / TAU) - 1.0)"}

# Each level of the Magic texture replaces one channel by a wave along a diagonal of all three. The table
# is what defines that texture in Blender.
MAGIC_LEVELS = (
    ("g", "-cos", (1, -1, 1)),
    ("r", "cos", (1, -1, -1)),
    ("b", "sin", (-1, -1, -1)),
    ("r", "-cos", (-1, 1, -1)),
    ("g", "-sin", (-1, 1, 1)),
    ("g", "-cos", (-1, 1, 1)),
    ("r", "cos", (1, 1, 1)),
    ("b", "sin", (1, 1, -1)),
    ("r", "-cos", (-1, -1, 1)),
    ("g", "-sin", (1, -1, 1)),
)


def _scaled(node: Node) -> str:
    return f"{texture_vector(node)} * {node.input('Scale')}"


def _nudged(node: Node) -> str:
    """Off the whole numbers, on which the faces of simple meshes lie."""
    return node.let("vec3", f"({_scaled(node)} + 1e-6) * 0.999999")


@translates("TexChecker")
def checker(node: Node) -> Outputs:
    is_odd = node.let("float", f"mod(dot(floor({_nudged(node)}), vec3(1.0)), 2.0)")
    return {"Fac": is_odd, "Color": lambda: f"mix({node.inputs('Color2', 'Color1')}, {is_odd})"}


@translates("TexGradient")
def gradient(node: Node) -> Outputs:
    node.include("values/arithmetic.glsl")
    factor = f"clamp01({GRADIENTS[node.blender.gradient_type].format(p=texture_vector(node))})"
    return {"Fac": factor, "Color": f"vec3({factor})"}


@translates("TexBrick")
def brick(node: Node) -> Outputs:
    node.include("values/brick.glsl")
    modes = node.blender
    courses = node.constant_for("courses", (modes.offset, modes.offset_frequency, modes.squash, modes.squash_frequency))
    shape = (
        f"vec2({node.inputs('Brick Width', 'Row Height')}), {courses}, {node.inputs('Mortar Size', 'Mortar Smooth')}"
    )
    wall = node.let("vec2", f"brick_wall(({_scaled(node)}).xy, {shape})")

    def color() -> str:
        clay = f"mix({node.inputs('Color1', 'Color2')}, clamp01({wall}.x + {node.input('Bias')}))"
        return f"mix({clay}, {node.input('Mortar')}, {wall}.y)"

    return {"Fac": f"{wall}.y", "Color": color}


@translates("TexMagic")
def magic(node: Node) -> Outputs:
    depth, distortion = node.blender.turbulence_depth, node.input("Distortion")
    p = node.let("vec3", f"5.0 * mod({_scaled(node)}, TAU)")
    start = f"vec3(sin({p}.x + {p}.y + {p}.z), cos({p}.y - {p}.x - {p}.z), -cos({p}.z - {p}.x - {p}.y))"
    waves = node.let("vec3", f"{start} * {distortion}" if depth else start)
    for channel, wave, diagonal in MAGIC_LEVELS[:depth]:
        node.builder.emit(f"{waves}.{channel} = {wave}(dot({waves}, vec3{diagonal})) * {distortion};")
    color = node.let("vec3", f"0.5 - {waves} / ({distortion} != 0.0 ? 2.0 * {distortion} : 1.0)")
    return {"Color": color, "Fac": f"mean_of({color})"}


@translates("TexWave")
def wave(node: Node) -> Outputs:
    modes, p = node.blender, _nudged(node)
    across = BANDS[modes.bands_direction] if modes.wave_type == "BANDS" else RINGS[modes.rings_direction]
    phase = f"20.0 * {across.format(p=p)} + {node.input('Phase Offset')}"
    if not node.is_always("Distortion", 0.0):
        node.include("values/noise.glsl")
        fractal = f"make_Fractal(NOISE_FBM, true, {node.inputs('Detail', 'Detail Roughness')}, 2.0, 0.0, 0.0)"
        noise = f"fractal_noise(vec4({p} * {node.input('Detail Scale')}, 0.0), 3, {fractal}).x"
        phase += f" + {node.input('Distortion')} * (2.0 * {noise} - 1.0)"
    factor = node.let("float", PROFILES[modes.wave_profile].format(node.let("float", phase)))
    return {"Fac": factor, "Color": f"vec3({factor})"}
