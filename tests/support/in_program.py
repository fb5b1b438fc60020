"""Runs this checkout's own test code inside the real Blender program, without a window."""

import sysconfig

from support import window

# Last on the path, so that Blender's own NumPy comes first. pytest is pure Python.
_START = f"""
import sys
sys.dont_write_bytecode = True
sys.path += [{str(window.TESTS)!r}, {sysconfig.get_path("purelib")!r}]
"""


def run(code, backend="opengl", environment=None):
    """All that Blender prints."""
    done = window.blender(
        *("--background", "--factory-startup", "--gpu-backend", backend, "--python-exit-code", "1"),
        *("--python-expr", _START + code),
        launcher=window.RISING_ADDRESSES * (backend == "vulkan"),
        environment=environment,
    )
    return done.stdout + done.stderr


def call(module, function, *arguments, **options):
    """A function of a module in support/, with the add-on loaded. The arguments must be literals."""
    return run(f"import conftest\nfrom support import {module}\n{module}.{function}(*{arguments!r})", **options)


def run_tests(*arguments):
    code = f"import pytest\nassert pytest.main({['-q', '-p', 'no:cacheprovider', *arguments]!r}) == 0"
    return run(code, environment={"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"})
