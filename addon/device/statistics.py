"""Running totals of expensive events, for the tests and the benchmark."""

from collections import Counter

# Keys: "shader compiles", "vertex uploads", "draw calls", "read-backs", "texture bytes" (allocated), and whatever a
# pass adds.
counters: Counter[str] = Counter()


class Gauge:
    """An amount that rises and falls. Set `peak` to `now` to start a measurement."""

    now = peak = 0

    def change(self, amount: int) -> None:
        self.now += amount
        self.peak = max(self.peak, self.now)


texture_memory = Gauge()  # bytes, without Blender's own textures of images
