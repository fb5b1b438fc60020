"""Several images behind one sampler: for UDIM tiles, and for materials with more images than the GPU has samplers."""

from ...device import Layer, Texture, fullscreen

BYTE_FORMATS = {"SRGB8_A8", "RGBA8", "R8"}


class EncodedTexture(Texture):
    """Bytes of sRGB that the GPU does not decode. Only a stack can show it."""


class _Stacked(Texture):
    images: tuple[Texture, ...] = ()  # kept, so that the next version of the material finds them


class ImageStack:
    """Each image gets the lower left corner of a layer. One wider or taller than `largest` is scaled down."""

    def __init__(self, largest: int) -> None:
        self._largest = largest
        self._images: list[Texture] = []

    def slot_of(self, image: Texture) -> tuple[float, float, float, float]:
        """Adds an image if it is new, and tells GLSL's image_in_stack() where to find it."""
        if image not in self._images:
            self._images.append(image)
        is_encoded = image.format == "SRGB8_A8" or isinstance(image, EncodedTexture)
        return *self._size_of(image), self._images.index(image), is_encoded

    def texture(self) -> Texture:
        widths, heights = zip(*map(self._size_of, self._images), strict=True)
        holds_bytes = all(image.format in BYTE_FORMATS for image in self._images)
        stack = _Stacked((max(widths), max(heights)), "RGBA8" if holds_bytes else "RGBA16F", len(self._images))
        for index, image in enumerate(self._images):
            fullscreen(
                "material/values/stack_layer.frag.glsl",
                {"image": image},
                {"color": Layer(stack, index)},
                {"STORES_SRGB": image.format == "SRGB8_A8"},
                region=(0, 0, *self._size_of(image)),
            )
        stack.images = tuple(self._images)
        stack.fingerprint = hash(tuple(image.fingerprint for image in self._images))
        return stack

    def _size_of(self, image: Texture) -> tuple[int, int]:
        return min(image.size[0], self._largest), min(image.size[1], self._largest)
