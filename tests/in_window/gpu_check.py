"""Check This GPU: to its end, stopped half way, and with a broken shader."""

import sys
from pathlib import Path

import bpy

from support import in_window


def report():
    bpy.ops.penumbra.copy_gpu_report()
    return bpy.context.window_manager.clipboard


def check(only):
    bpy.ops.penumbra.check_gpu(only=only)
    while not bpy.ops.penumbra.check_gpu.poll():
        yield 0.2
    yield 1
    in_window.save(f"{only}.png", in_window.screen())
    return report()


def steps():
    in_window.area().type, bpy.context.preferences.active_section = "PREFERENCES", "ADDONS"
    bpy.context.window_manager.addon_search = "Penumbra"
    bpy.ops.preferences.addon_expand(module=in_window.MODULE)
    result = {"passed": (yield from check("emitter texture"))}

    bpy.ops.penumbra.check_gpu()
    while "(texture)" not in report():
        yield 0.2
    in_window.save("running.png", in_window.screen())
    bpy.ops.penumbra.stop_gpu_check()
    result["stopped"] = report()

    for shader in Path(sys.modules[in_window.MODULE].__file__).parent.glob("glsl/bloom/*.frag.glsl"):
        shader.write_text("this is not GLSL")
    result["broken"] = yield from check("emitter bloom")
    return result | {"objects": bpy.data.objects.keys()}
