"""The lint that holds every loop in GLSL to a bound."""

import pytest

from penumbra.tools import check_loops

BOUNDED = [
    "for (int i = 0; i < count; i++) { sum += i; }",
    "for (int left = 8; is_open && left > 0; left -= params.one) { if (a) { continue; } }",
    "for (int stride = 64; stride > 0; stride >>= 1) { }",
    "int i = 0; do { sum += i; } while (++i < count);",
    "while (steps > 0) { if (a) { b(); } BREAK_IF(--steps <= 0 || is_done); }",
    "int count = min(int(length(v)), 64); for (int i = 0; i < count; i++) { }",
    "for (LightCursor cursor = first_light(); next_light(cursor);) { }",
]
UNBOUNDED = [
    "while (true) { }",
    "for (;;) { }",
    "float along = 0.0; while (along < end) { along += 2e-3; }",
    "for (float t = 0.0; t < end; t += 1.0) { }",
    "for (int i = 0; i < count; i--) { }",
    "for (int i = 0; i < count || is_open; i++) { }",
    "for (int i = 0; i != count; i += 2) { }",
    "for (int i = 0; i < count; i++) { i = a ? 0 : i; }",
    "while (steps > 0) { if (a) { steps--; } }",
    "while (steps > 0) { if (a) steps--; }",
    "while (steps > 0) { if (a) { continue; } steps--; }",
    "while (steps > 0) { BREAK_IF(a && --steps <= 0); }",
    "do { node = next(node); } while (node > 0);",
    "int count = int(length(v)); for (int i = 0; i < count; i++) { }",
    "for (int i = 0; i < 4; i++) { while (meets) { } }",
]


@pytest.mark.parametrize("loop", BOUNDED + UNBOUNDED)
def test_a_loop_is_judged(loop):
    assert check_loops.unbounded_loops(f"/* while (1) {{}} */\nvoid main() {{ {loop} }}") == [2] * (loop in UNBOUNDED)


def test_every_loop_of_ours_is_bounded(capsys):
    assert check_loops.main() == 0, capsys.readouterr().out
