"""Settings of one viewport: `space.shading.penumbra`."""

from dataclasses import dataclass

from .declaration import Option, choice, number, toggle

_EFFECTS = ("mode", ("EFFECTS",))
# glsl/inspection/gbuffer.frag.glsl takes these numbers.
CHANNELS = (
    Option(0, "DEPTH", "Depth", "From white at the nearest object in view to black at the farthest"),
    Option(1, "NORMAL", "Normal", "The shading normal: world X, Y and Z as red, green and blue"),
    Option(2, "SMOOTH_NORMAL", "Smooth Normal", "The normal before bump and normal maps"),
    Option(3, "TRUE_NORMAL", "True Normal", "The normal of each face"),
    Option(4, "DIFFUSE", "Diffuse Color", "The matte color, without any light"),
    Option(5, "SPECULAR", "Specular Color", "The color of reflections, seen head-on"),
    Option(6, "ROUGHNESS", "Roughness", "From black for a mirror to white for a matte surface"),
    Option(7, "EMISSION", "Emission", "Emitted light, clipped at 1"),
    Option(8, "INSTANCE", "Instance", "A color for each instance"),
    Option(9, "MATERIAL", "Material", "A color for each material"),
    Option(10, "MODEL", "Shading Model", "A color for each shading model"),
    Option(11, "COAT", "Coat", "The color of a coat's reflections, seen head-on"),
    Option(
        12,
        "ANISOTROPY",
        "Anisotropy",
        "The direction of brushed highlights as a color, brighter where they stretch more",
    ),
    Option(13, "SHEEN", "Sheen", "The color of the sheen"),
    Option(14, "TRANSLUCENCY", "Translucency", "The color of light that passes through"),
    Option(15, "SUBSURFACE", "Subsurface", "The share of light that scatters, in the colors that go farthest"),
)
LIGHTING = (
    Option(30, "OCCLUSION", "Ambient Occlusion", "The share of ambient light that arrives"),
    Option(31, "CASCADES", "Shadow Cascades", "The first sun's cascades, from red, the finest, toward blue"),
    Option(32, "LIGHT_COUNT", "Light Count", "How many lamps reach each part of the picture"),
)
INDIRECT = (
    Option(40, "PROBES", "Probes", "Each light probe as a white sphere in the light that it holds"),
    Option(41, "LPV", "Light Propagation Volume", "The bounced light that the volume holds"),
    Option(42, "VOXELS", "Voxels", "The voxels, in the light that they give off"),
    Option(
        43, "REFLECTION_HITS", "Reflection Hits", "Green: on screen. Red: off screen. Blue: the sky. Grey: not traced"
    ),
)


@dataclass(frozen=True)
class OverlaySettings:
    enabled: bool = toggle(False, "Penumbra", "Draw with Penumbra over this viewport, whatever the scene's engine is")
    mode: str = choice(
        "EFFECTS",
        "Show",
        "What is drawn",
        Option(0, "EFFECTS", "Effects", "Lines, occlusion and shadows over what Blender draws"),
        Option(1, "PICTURE", "Picture", "The whole Penumbra picture, with its grading"),
        Option(2, "INSPECT", "Inspect", "What the renderer works with, free of the view transform"),
    )
    lines: bool = toggle(True, "Lines", "Ink lines, as the scene's Lines settings have them", shown_if=_EFFECTS)
    occlusion: bool = toggle(False, "Ambient Occlusion", "Darken corners and contacts", shown_if=_EFFECTS)
    shadows: bool = toggle(False, "Shadows", "Soft shadows from the scene's lamps", shown_if=_EFFECTS)
    darkness: float = number(
        0.75, "Darkness", "How dark occlusion and shadows get", (0, 1), unit="FACTOR", shown_if=_EFFECTS
    )
    view: str = choice(
        "NORMAL", "View", "What to inspect", *CHANNELS, *LIGHTING, *INDIRECT, shown_if=("mode", ("INSPECT",))
    )
    use_split: bool = toggle(False, "Before and After", "Leave the left part of the viewport as Blender draws it")
    split: float = number(
        0.5, "Split", "Where the two parts meet", (0, 1), unit="FACTOR", shown_if=("use_split", (True,))
    )
    timings: bool = toggle(False, "Time per Pass", "List how long each pass takes. Waiting for each slows drawing down")
