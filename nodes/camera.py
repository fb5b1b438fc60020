"""The scene's camera, and the surfaces that a depth pass describes. In view space the camera looks along -Z."""

from typing import NamedTuple

from .builder import Float, Object, Picture, Rotation, Triple, Value, Vector, call, function
from .builder.maths import HALF_MAX, floor, is_near, length, maximum, minimum, mix, normalize, rotate, vector
from .pixels import size_of, uv_of

SKY_DEPTH = 1e9  # Cycles writes 1e10 where there is no surface


class Camera(NamedTuple):
    half_extent: Vector  # of the frame, at a depth of 1 or, if orthographic, at any depth
    shift: Vector  # in half frames
    is_orthographic: Float
    clip_end: Float
    location: Vector
    world_from_view: Rotation
    view_from_world: Rotation

    def spread(self, depth: Float) -> Float:
        """How much larger than `half_extent` the frame is at `depth`."""
        return depth * (1 - self.is_orthographic) + self.is_orthographic

    def unproject(self, uv: Vector, depth: Float) -> Vector:
        across = uv * (2 * self.half_extent) + (self.shift - 1) * self.half_extent
        return across * self.spread(depth) - vector(0, 0, depth)

    def project(self, position: Vector) -> Vector:
        """The UV of a point in view space."""
        return position / self.spread(-position.z) * (0.5 / self.half_extent) + ((1 - self.shift) * (0.5, 0.5, 0))

    def toward_eye(self, position: Vector) -> Vector:
        return normalize(position * (self.is_orthographic - 1) + vector(0, 0, self.is_orthographic))

    def pixel_width(self, depth: Float, image: Value) -> Float:
        """In scene units, at `depth`."""
        return self.spread(depth) * (2 * self.half_extent.x / size_of(image).x)

    def nearness(self, depth: Float) -> Float:
        """A measure of depth that changes evenly across a plane in the image."""
        return (1 - self.is_orthographic) / depth - self.is_orthographic * depth

    def to_view(self, direction: Triple) -> Vector:
        return rotate(direction, self.view_from_world)

    def to_world(self, direction: Triple) -> Vector:
        return rotate(direction, self.world_from_view)


def camera_data(name: str) -> Float:
    """An output of the Camera Info node; 0 if the scene has no camera."""
    return Float(call("GeometryNodeCameraInfo", Object(call("GeometryNodeInputActiveCamera"))), name)


def scene_value(path: str, fallback: float) -> Float:
    """A property of the scene that no node gives, through a driver."""
    return Float(call("ShaderNodeValue", driven_by=(path, fallback)))


class Window(NamedTuple):
    low: Vector
    extent: Vector


@function
def frame_window(image: Picture) -> Window:
    """The part of the camera's frame that the image shows: the render border if it has that size, or else all."""
    low, high = (
        vector(*(scene_value(f"render.border_{end}_{axis}", end == "max") for axis in "xy")) for end in ("min", "max")
    )
    whole = vector(scene_value("render.resolution_x", 0), scene_value("render.resolution_y", 0))
    whole = floor(whole * scene_value("render.resolution_percentage", 100) / 100 + 1e-3)
    first = floor(low * whole)
    is_border = length(floor(high * whole) - first - size_of(image)) < 1.5
    return Window(first / whole * is_border, mix((1, 1, 0), size_of(image) / whole, is_border))


@function
def scene_camera(image: Picture) -> Camera:
    """The active camera. A scene without one gets a 50 mm lens at the origin, fitted to the image."""
    matrix = call("FunctionNodeSeparateMatrix", camera_data("Projection Matrix"))

    def pair(first: str, second: str) -> Vector:
        return vector(Float(matrix, f"Column {first} Row 1"), Float(matrix, f"Column {second} Row 2"))

    is_missing = pair("1", "2").x < 1e-12
    size, window = size_of(image), frame_window(image)
    placement = call("GeometryNodeObjectInfo", Object(call("GeometryNodeInputActiveCamera")))
    rotation = Rotation(placement, "Rotation")
    return Camera(
        mix(window.extent / pair("1", "2"), size * (0.36 / maximum(size.x, size.y)), is_missing),
        (pair("3", "3") - pair("4", "4") + 2 * window.low + window.extent - 1) / window.extent,
        camera_data("Is Orthographic"),
        camera_data("Clip End"),
        Vector(placement, "Location"),
        rotation,
        Rotation(call("FunctionNodeInvertRotation", rotation)),
    )


class Surface(NamedTuple):
    position: Vector  # in view space
    depth: Float  # finite, even for the sky
    is_solid: Float  # 0 for the sky


@function
def surface_from_depth(depth: Float) -> Surface:
    """Renderers mark the sky with a huge depth, the clipping distance, zero or NaN."""
    camera = scene_camera(depth)
    valid = maximum(depth, 0)
    is_clipped = is_near(minimum(valid, SKY_DEPTH), camera.clip_end, camera.clip_end * 1e-3)
    is_solid = (valid > 0) * (valid < SKY_DEPTH) * (1 - is_clipped)
    far = maximum(camera.clip_end, HALF_MAX / 4)  # leaves room for wide lenses within a half float
    bounded = minimum(valid, SKY_DEPTH) * is_solid + far * (1 - is_solid)
    return Surface(camera.unproject(uv_of(depth), bounded), bounded, is_solid)
