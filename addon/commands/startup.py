"""Starts Blender for a command. Only then, so that --help and slips of the pen do not wait for it."""


def start_blender(with_engine: bool = True) -> None:
    """Under `blender --command`, only the GPU is still to start."""
    import bpy

    bpy.utils.expose_bundled_modules()
    from .. import device

    device.ensure_context()
    if with_engine and not hasattr(bpy.types.Scene, "penumbra"):
        from .. import registration

        registration.register()
