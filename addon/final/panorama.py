"""Renders a panoramic camera face by face."""

from dataclasses import replace
from functools import partial

import numpy as np

from ..arrays import Floats
from ..device import Texture, limits
from ..render.outputs import COMBINED, OUTPUTS
from ..render.panorama.faces import FILTER_SHARE, Face, PanoramicImage, plan_faces
from ..render.panorama.stitching import Stitcher
from ..render.post import chain
from ..render.renderer import Picture, divided
from ..sync import view_transform
from ..sync.panorama import read_panorama
from . import large_images, main_thread
from .results import ResultFiller
from .timeline import Moment

WRAP_SHARE = 0.25  # of a full circle's width: how far glare reaches round from one edge to the other


def _on_face(face: Face, moment: Moment) -> Moment:
    film = replace(moment.scene.film, filter_size=moment.scene.film.filter_size * FILTER_SHARE)
    return Moment(replace(moment.scene, film=film), face.camera(moment.camera))


class PanoramaFiller(ResultFiller):
    def run(self) -> None:
        timeline, whole = self.timeline, self.timeline.present
        timeline.whole_frame_at(timeline.time)  # the lens is that of this frame, wherever earlier ones left the graph
        panorama = read_panorama(timeline.camera.evaluated_get(timeline.depsgraph), timeline.depsgraph.scene.render)
        image = PanoramicImage(panorama, self._size, self._border or (0.0, 0.0, 1.0, 1.0))
        # Light is stitched as it adds to the image, and only then divided by its colour.
        undivided = {each: replace(each, divisor="") if each.divisor else each for each in self.outputs}
        divisors = [OUTPUTS[each.divisor] for each in self.outputs if each.divisor]
        self._sampled = list(dict.fromkeys([*undivided.values(), *divisors]))
        stitcher = Stitcher(image, self._sampled, whole.scene.film.filter_size)
        faces = main_thread.call(plan_faces, image)
        for index, face in enumerate(faces):
            self._faces = index, len(faces)
            main_thread.call(stitcher.add, face, self._render_face(face).images)
            if self.engine.test_break():
                break
            self._hand_over(stitcher.images.__getitem__, [COMBINED])
            self.engine.update_result(self.result)
        timeline.reframe = timeline.border = None
        for output, stitched in undivided.items():
            pixels = stitcher.images[stitched]
            if output.divisor:
                pixels = divided(pixels, stitcher.images[OUTPUTS[output.divisor]])
            self._hand_over({output: pixels}.__getitem__, [output])
        if not chain.is_idle(self.settings):
            main_thread.call(self._develop, image, stitcher.images[COMBINED], whole)

    def _render_face(self, face: Face) -> large_images.Mosaic:
        self.timeline.reframe, self._size, self._border = partial(_on_face, face), face.size, None
        mosaic, tiles = large_images.Mosaic(face.size, self._sampled), self._tiles()
        main_thread.call(self.renderer.pool.empty)
        for index in range(len(tiles)):
            self._add_tile(mosaic, tiles, index)
            if self.engine.test_break():
                break
        return mosaic

    def _develop(self, image: PanoramicImage, pixels: Floats, whole: Moment) -> None:
        """Lamps make no flares of their own, and there are no trails: both are placed in perspective."""
        (width, height), (left, bottom, share_x, share_y) = image.size, image.border
        wrap = round(width * WRAP_SHARE) if image.panorama.is_full_circle and share_x == 1 else 0
        wrap = max(min(wrap, (limits().texture_size - width) // 2), 0)
        picture = Picture((width + 2 * wrap, height), 1)
        picture.means[COMBINED.name] = Texture.from_array(np.pad(pixels, ((0, 0), (wrap, wrap), (0, 0)), "wrap"))
        camera = whole.camera.cropped(left - wrap / width, bottom, share_x + 2 * wrap / width, share_y)
        past, space = self.past and replace(self.past, trail=None), view_transform.working_space()
        self.renderer.pool.empty()
        self.renderer.develop(picture, whole.scene, camera, self.settings, past, self.timeline.frame, space)
        self._hand_over(lambda output: picture.read(output)[:, wrap : wrap + width], [COMBINED])
        self.renderer.pool.empty()
