"""Real key presses on the virtual screen. Blender's simulated events do not reach a render that is running."""

import ctypes
import time
from ctypes import byref, c_int, c_ulong, c_void_p

ESCAPE = 0xFF1B
PRESS, RELEASE = 2, 3


class _KeyEvent(ctypes.Structure):
    """XKeyEvent, padded to the size of an XEvent."""

    _fields_ = (
        *(("type", c_int), ("serial", c_ulong), ("send_event", c_int), ("display", c_void_p)),
        *((name, c_ulong) for name in ("window", "root", "subwindow", "time")),
        *((name, c_int) for name in ("x", "y", "x_root", "y_root", "state", "keycode", "same_screen")),
        ("padding", c_ulong * 12),
    )


def press(key):
    """In the window under the pointer, on the screen that the test started."""
    x11 = ctypes.CDLL("libX11.so.6")
    x11.XOpenDisplay.restype, x11.XDefaultRootWindow.restype = c_void_p, c_ulong
    display = c_void_p(x11.XOpenDisplay(None))
    root, window = c_ulong(x11.XDefaultRootWindow(display)), c_ulong()
    x11.XQueryPointer(display, root, byref(c_ulong()), byref(window), *(byref(c_int()) for _ in range(5)))
    code = x11.XKeysymToKeycode(display, c_ulong(key)) & 0xFF
    now = int(time.monotonic() * 1000) % 2**32  # Blender drops a press that is no later than the last release
    for kind in (PRESS, RELEASE):
        event = _KeyEvent(type=kind, window=window, root=root, time=now, keycode=code, same_screen=1)
        x11.XSendEvent(display, window, 0, ctypes.c_long(0), byref(event))
    x11.XCloseDisplay(display)
