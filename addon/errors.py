"""The one exception that is meant for the user's eyes."""

import traceback


class PenumbraError(Exception):
    """A failure whose message names its cause; shown in Blender's interface or on the command line as it is."""


def message_of(error: Exception) -> str:
    if isinstance(error, PenumbraError):
        return f"Penumbra: {error}"
    traceback.print_exception(error)
    return f"Penumbra failed: {type(error).__name__}: {error}. The system console has the details"
