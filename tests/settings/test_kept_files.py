"""Files saved by earlier versions open and render as they did then."""

import bpy
import numpy as np
import pytest

from penumbra.addon.settings.declaration import FORMAT_VERSION
from support import kept, rendering

# In kept's coarse values, where middle grey is 0.26. The mean catches a changed look, the largest a lost effect.
MEAN_DIFFERENCE, LARGEST_DIFFERENCE = 0.015, 0.08


@pytest.mark.parametrize("name", kept.SCENES)
@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_a_kept_file_renders_as_when_it_was_saved(version, name):
    path = kept.FOLDER / f"format-{version}.blend"
    bpy.ops.wm.open_mainfile(filepath=str(path))
    pictures, then = kept.pictures(name), np.load(path.with_suffix(".npz"))
    assert pictures.keys() == (set(then) - set(kept.SCENES) if name == "Nodes" else {name})
    assert not rendering.warnings()
    for key, picture in pictures.items():
        difference = np.abs(picture - then[key])
        assert difference.mean() < MEAN_DIFFERENCE, key
        assert difference.max() < LARGEST_DIFFERENCE, key
