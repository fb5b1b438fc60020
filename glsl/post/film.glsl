/* Film coordinates: the camera frame's centre is 0 and its longer side measures 1. Needs the block `film`. */

vec2 film_from_uv(vec2 uv) { return uv * film.extent + film.corner; }
vec2 uv_from_film(vec2 point) { return (point - film.corner) / film.extent; }
