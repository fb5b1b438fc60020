"""Finds the measured BRDF that a material names."""

from functools import lru_cache
from pathlib import Path

from ..errors import PenumbraError
from ..formats.merl import read_merl
from ..materials.brdf_fit import fit_brdf
from ..scene.materials import MOST_MEASURED_BRDFS, MeasuredBrdf
from ..settings import MaterialSettings


def measured_brdf(settings: MaterialSettings) -> MeasuredBrdf | None:
    """The same object until its file changes."""
    if settings.shading_model != "MEASURED" or not settings.brdf_file:
        return None
    path = Path(settings.brdf_file)
    try:
        status = path.stat()
        return _fitted(path, status.st_mtime_ns, status.st_size)
    except (OSError, PenumbraError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        raise PenumbraError(f"Cannot read the measured BRDF {path}: {cause}") from error


@lru_cache(maxsize=MOST_MEASURED_BRDFS)
def _fitted(path: Path, _modified: int, _size: int) -> MeasuredBrdf:
    return fit_brdf(read_merl(path))
