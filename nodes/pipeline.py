"""The effects in their standard order: surfaces first, then the light's way through lens and film, then the grade."""

from . import sockets
from .builder import Color, Definition, Ports, Toggle, Value, node
from .builder.maths import rgba
from .builder.values import Call
from .color import exposure, grade, lut, tone
from .lens import blur, faults, flare, glare
from .screen import atmosphere, occlusion, reflections
from .style import outline

SHARED_PASSES = {"Depth": atmosphere.fog, "Normal": outline.outline, "Vector": blur.motion_blur}


@node("Post Pipeline")
def post_pipeline(ports: Ports) -> None:
    """The effects in their standard order, each behind a checkbox. One that is off costs nothing."""
    picture = sockets.image(ports)
    passes = {
        name: ports.copy(next(each for each in user.ports().inputs if each.name == name), name)
        for name, user in SHARED_PASSES.items()
    }

    def stage(definition: Definition, label: str, image: Color, is_on: bool) -> tuple[Toggle, Call]:
        """A panel with the node's own inputs, whose names get `label` in front."""
        inputs: dict[str, Value] = {"Image": image}
        with ports.panel(label, definition.description):
            toggle = ports.toggle(label, is_on, definition.description, heads_panel=True)
            for socket in definition.ports().inputs[1:]:
                socket.details.pop("is_panel_toggle", None)
                name = f"{label} {socket.name.removeprefix(f'{label} ')}"
                inputs[socket.name] = passes[socket.name] if socket.name in passes else ports.copy(socket, name)
        return toggle, definition.call(inputs)

    def then(image: Color, definition: Definition, label: str, is_on: bool = False) -> Color:
        toggle, effect = stage(definition, label, image, is_on)
        return toggle.choose(Color(effect), image)

    def plus(image: Color, source: Color, definition: Definition, label: str, is_on: bool = False) -> Color:
        toggle, effect = stage(definition, label, source, is_on)
        return toggle.choose(rgba(image.rgb + Color(effect, 1).rgb, image.alpha), image)

    picture = then(picture, occlusion.ambient_occlusion, "Occlusion")
    picture = then(picture, reflections.screen_space_reflections, "Reflections")
    picture = then(picture, outline.outline, "Outline")
    picture = then(picture, atmosphere.fog, "Fog")
    picture = then(picture, blur.depth_of_field, "Depth of Field")
    picture = then(picture, blur.motion_blur, "Motion Blur")
    exposed = then(picture, exposure.auto_exposure, "Exposure")
    picture = then(exposed, faults.chromatic_aberration, "Aberration")
    picture = plus(picture, exposed, glare.bloom, "Bloom", is_on=True)
    picture = plus(picture, exposed, flare.lens_flare, "Flare")
    picture = then(picture, faults.vignette, "Vignette", is_on=True)
    picture = then(picture, faults.film_grain, "Grain", is_on=True)
    picture = then(picture, tone.tone_map, "Tone")
    picture = then(picture, grade.color_grade, "Grade")
    picture = then(picture, lut.apply_lut, "LUT")
    ports.output("Image", picture, "The finished picture")
