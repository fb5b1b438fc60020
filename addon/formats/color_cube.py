"""A colour cube set into a picture's bottom left corner, so that whatever grades the picture grades the cube.

The patch is a row of black and white marks above a grid of tiles, one for each blue. Every other tile is mirrored,
so that neighbouring pixels are always alike and lossy compression does little harm.
"""

import numpy as np

from ..arrays import Floats, Ints, Mask
from .lut import neutral_cube

SIZE = 52  # steps of 5/255: exact in 8 bits
_COLUMNS, _ROWS = 13, 4
_MARKS = "1011001110001011010011110000101001101110010001101011"
_MARK_HEIGHT = 8
WIDTH, HEIGHT = _COLUMNS * SIZE, _ROWS * SIZE + _MARK_HEIGHT


def _zigzag(position: Ints, period: int, lap: Ints) -> Ints:
    return np.where(lap % 2, period - 1 - position % period, position % period)


def _entries() -> tuple[Ints, Ints, Ints]:
    """The blue, green and red index that each pixel of the grid shows."""
    y, x = np.mgrid[: _ROWS * SIZE, :WIDTH]
    row, column = y // SIZE, x // SIZE
    return row * _COLUMNS + _zigzag(column, _COLUMNS, row), _zigzag(y, SIZE, row), _zigzag(x, SIZE, column)


def _white_marks() -> Mask:
    return np.array([mark == "1" for mark in _MARKS])


def patch(cube: Floats | None = None) -> Floats:
    """The (HEIGHT, WIDTH, 3) display values that show `cube`, by default the neutral one."""
    shown = neutral_cube(SIZE) if cube is None else cube
    marks = _white_marks().repeat(WIDTH // len(_MARKS))
    return np.vstack([np.broadcast_to(marks[:, None], (_MARK_HEIGHT, WIDTH, 3)), shown[_entries()]])


def embed(picture: Floats, cube: Floats | None = None) -> Floats:
    """`picture`, in display RGB, with the patch. A picture that the patch would hide much of is extended instead."""
    height, width, _ = picture.shape
    is_roomy = width >= 2 * WIDTH and height >= 3 * HEIGHT
    canvas = np.pad(picture, ((0, 0 if is_roomy else HEIGHT), (0, max(WIDTH - width, 0)), (0, 0)))
    canvas[-HEIGHT:, :WIDTH] = patch(cube)
    return canvas


def extract(picture: Floats) -> Floats | None:
    """The cube in a graded picture, or None if the marks are not where they were put."""
    if picture.shape[0] < HEIGHT or picture.shape[1] < WIDTH:
        return None
    found = picture[-HEIGHT:, :WIDTH]
    if not _has_marks(found[:_MARK_HEIGHT]):
        return None
    cube = np.empty((SIZE, SIZE, SIZE, 3), np.float32)
    cube[_entries()] = found[_MARK_HEIGHT:]
    return cube


def _has_marks(strip: Floats) -> bool:
    """Whatever the grade made of black and white, every pixel must be nearer to its own of the two."""
    is_white = _white_marks().repeat(WIDTH // len(_MARKS))
    white, black = strip[:, is_white].mean((0, 1)), strip[:, ~is_white].mean((0, 1))
    whiteness = (strip - black) @ (white - black) / max(float(np.square(white - black).sum()), 1e-4)
    return bool((np.abs(whiteness - is_white) < 0.25).all())
