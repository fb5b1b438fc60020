"""A groom that is over the budget of triangles."""

import numpy as np
import pytest

from penumbra.addon.sync import strands


def test_straight_hair_loses_rings_and_a_curl_keeps_them(monkeypatch):
    along = np.linspace(0, 1, 9)
    straight = np.column_stack([0 * along, 0 * along, along])
    curl = np.column_stack([np.cos(9 * along) / 5 + 1, np.sin(9 * along) / 5, along])
    monkeypatch.setattr(strands, "TRIANGLE_BUDGET", 1)
    points, offsets = np.vstack([straight, curl, straight]), np.array([0, 9, 18, 27])
    positions, _, triangles, hair = strands.tubes(points, np.full(27, 0.001), offsets)
    centres = positions.reshape(-1, 3, 3).mean(axis=1)
    assert centres == pytest.approx(np.vstack([straight[[0, -1]], curl, straight[[0, -1]]]), abs=1e-6)
    assert np.bincount(hair.indices[triangles].ravel()).tolist() == [18, 8 * 18, 18]
    assert (np.ptp(hair.indices[triangles], axis=1) == 0).all()
