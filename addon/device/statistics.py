"""Running totals of expensive events, for the tests and the benchmark."""

from collections import Counter

# Keys: "shader compiles", "vertex uploads", "draw calls", "texture bytes" (allocated), and whatever a pass adds.
counters: Counter[str] = Counter()
