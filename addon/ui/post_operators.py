"""The buttons of the tone curve and the grade."""

import itertools
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import bpy
import numpy as np

from .. import device
from ..arrays import Floats
from ..errors import PenumbraError
from ..formats import color_cube, image_files, lut_images
from ..formats.color_spaces import linear_from_srgb
from ..formats.lut_files import write_cube
from ..render.post.bake import graded_cube
from ..render.post.grade import has_corrections
from ..settings.post import Grade
from ..sync import view_transform
from ..sync.settings import read_settings

_props: Any = bpy.props


class Reporting:
    """Mix-in: `run` does the work and says what it did; a PenumbraError becomes the operator's report."""

    def execute(self: Any, context: Any) -> Any:
        try:
            self.report({"INFO"}, self.run(context.scene))
        except PenumbraError as error:
            self.report({"ERROR"}, str(error))
            return {"CANCELLED"}
        return {"FINISHED"}


class _ChoosingFile(Reporting):
    suggested_name = ""
    filepath: _props.StringProperty(subtype="FILE_PATH")  # type: ignore[valid-type]

    def invoke(self: Any, context: Any, _event: Any) -> Any:
        self.filepath = self.filepath or self.suggested_name
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def chosen(self, *suffixes: str) -> Path:
        """The file, with the first of `suffixes` added if it has none of them."""
        path = Path(bpy.path.abspath(self.filepath))
        if not self.filepath or path.is_dir():
            raise PenumbraError("Choose a file")
        return path if not suffixes or path.suffix.lower() in suffixes else path.with_name(path.name + suffixes[0])


class _SavingFile(_ChoosingFile):
    check_existing: _props.BoolProperty(default=True, options={"HIDDEN"})  # type: ignore[valid-type]


def _grade(scene: Any) -> Grade:
    return read_settings(Grade, scene.penumbra.grade)


def _is_at_work(grade: Grade) -> bool:
    return grade.enabled and (has_corrections(grade) or bool(grade.lut_file))


def _check_round_trip(scene: Any) -> None:
    """A cube stands for the last step before the display. Refuse a scene in which that cannot be reproduced."""
    grade, view = _grade(scene), scene.view_settings
    view_transform.as_tone_settings(view)
    if scene.display_settings.display_device != "sRGB":
        raise PenumbraError("The color cube needs the display device on sRGB, under Color Management")
    is_view_last = view_transform.shapes_the_picture(view) or view.exposure
    if is_view_last and (_is_at_work(grade) or scene.penumbra.tone.curve != "NONE"):
        raise PenumbraError(
            "The view transform alters the picture after Penumbra: press Take Over View Transform first"
        )
    if not grade.enabled and has_corrections(grade):
        raise PenumbraError("The grade is off but has corrections, which the cube would turn on: turn it on first")


@contextmanager
def _temporarily(owner: Any, **values: Any) -> Iterator[None]:
    before = {name: getattr(owner, name) for name in values}
    try:
        for name, value in values.items():
            setattr(owner, name, value)
        yield
    finally:
        for name, value in before.items():
            setattr(owner, name, value)


def _current_picture(scene: Any) -> Floats:
    """Render, and return the values that an sRGB display shows."""
    try:
        bpy.ops.render.render(scene=scene.name)
    except RuntimeError as error:
        raise PenumbraError(str(error).strip().removeprefix("Error: ")) from error
    output = {"media_type": "IMAGE", "file_format": "TIFF", "color_mode": "RGB", "color_depth": "16"}
    with (
        tempfile.TemporaryDirectory() as folder,
        _temporarily(scene.render.image_settings, **output, color_management="FOLLOW_SCENE"),
    ):
        path = Path(folder) / "picture.tif"
        next(each for each in bpy.data.images if each.type == "RENDER_RESULT").save_render(str(path), scene=scene)
        return lut_images.stored_values(path)


class PENUMBRA_OT_take_over_view(Reporting, bpy.types.Operator):
    """Set Blender's view transform to Standard. If there is no tone curve yet, one takes over what the view did"""

    bl_idname = "penumbra.take_over_view"
    bl_label = "Take Over View Transform"
    bl_options = {"REGISTER", "UNDO"}

    def run(self, scene: Any) -> str:
        view_transform.hand_over(scene)
        return "The view transform is Standard now"


class PENUMBRA_OT_export_grade(_SavingFile, bpy.types.Operator):
    """Write the grade, with its LUT, as a .cube file that takes and gives sRGB values"""

    bl_idname = "penumbra.export_grade"
    bl_label = "Export Grade as .cube"
    suggested_name = "grade.cube"

    size: _props.IntProperty(name="Size", description="Entries along each side", default=33, min=2, max=65)  # type: ignore[valid-type]

    def run(self, scene: Any) -> str:
        path, grade = self.chosen(".cube"), replace(_grade(scene), enabled=True)
        if grade.lut_file and path.resolve() == Path(grade.lut_file).resolve():
            raise PenumbraError(f"{path.name} is the grade's own LUT: choose another name")
        device.ensure_context()
        write_cube(path, graded_cube(grade, self.size), path.stem)
        return f"Wrote {path}"


class PENUMBRA_OT_save_color_cube(_SavingFile, bpy.types.Operator):
    """Render, and save the picture with a colour cube set into it, to be graded in any image editor"""

    bl_idname = "penumbra.save_color_cube"
    bl_label = "Save Picture with Cube"
    suggested_name = "grade_me.png"

    def run(self, scene: Any) -> str:
        path, grade = self.chosen(".png", ".tif", ".tiff"), _grade(scene)
        _check_round_trip(scene)
        if grade.lut_file and path.resolve() == Path(grade.lut_file).resolve():
            raise PenumbraError(f"{path.name} is the grade's own LUT: choose another name")
        picture = _current_picture(scene)
        # The new cube will replace the present LUT and the view's gamma, so it starts from what they do.
        device.ensure_context()
        lut_alone = Grade(
            **{name: value for name, value in vars(grade).items() if name.startswith(("lut_", "enabled"))}
        )
        cube = np.clip(graded_cube(lut_alone, color_cube.SIZE), 0, 1) ** (1 / scene.view_settings.gamma)
        image_files.write_image(path, linear_from_srgb(color_cube.embed(picture, cube)), bits=16)
        return f"Wrote {path}. Grade all of it, without cropping or resizing"


class PENUMBRA_OT_read_color_cube(_ChoosingFile, bpy.types.Operator):
    """Make the colour cube in a graded picture the scene's LUT, and move the view transform into the tone curve"""

    bl_idname = "penumbra.read_color_cube"
    bl_label = "Read Graded Picture"
    bl_options = {"UNDO"}
    suggested_name = PENUMBRA_OT_save_color_cube.suggested_name

    def run(self, scene: Any) -> str:
        source = self.chosen()
        _check_round_trip(scene)
        cube = lut_images.embedded_cube(source)
        # A new name each time: undo, and other scenes, still need the earlier tables.
        names = (f"{source.stem}.{count:03}.cube" for count in itertools.count(1))
        path = next(path for path in map(source.with_name, names) if not path.exists())
        write_cube(path, cube, source.stem)
        if not _is_at_work(_grade(scene)):
            view_transform.hand_over(scene)
        scene.view_settings.gamma = 1
        grade = scene.penumbra.grade
        for name in (name for name in vars(Grade()) if name.startswith("lut_")):
            grade.property_unset(name)
        is_beside_blend = bpy.data.filepath and path.is_relative_to(Path(bpy.data.filepath).parent)
        grade.enabled, grade.lut_file = True, bpy.path.relpath(str(path)) if is_beside_blend else str(path)
        return f"The grade's LUT is now {path.name}"


OPERATORS = (
    PENUMBRA_OT_take_over_view,
    PENUMBRA_OT_export_grade,
    PENUMBRA_OT_save_color_cube,
    PENUMBRA_OT_read_color_cube,
)
