"""Shapely's geometries as rows. Only a caller that has some imports this."""

from collections.abc import Callable

import numpy as np
import shapely

from bitsweep._arrays import Array, Indices, Layer

Type = shapely.GeometryType
Warn = Callable[[str], None]


def points(geometries: Array, warn: Warn) -> Layer:
    """One row for each geometry, so that an answer lines up with the rows of a frame."""
    misfits = np.flatnonzero((shapely.get_type_id(geometries) != Type.POINT) | shapely.is_empty(geometries))
    if len(misfits):
        advice = "leave such rows out, or pass centroids, or shapely.get_coordinates for all vertices"
        raise ValueError(f"geometry {misfits[0]} is missing, empty or not a point ({advice})")
    has_z = shapely.has_z(geometries)
    if has_z.any() and not has_z.all():
        warn("only some of the points have a z, so it is left out")
    return Layer(shapely.get_coordinates(geometries, include_z=bool(has_z.any() and has_z.all())))


def segments(geometries: Array, warn: Warn) -> Layer:
    """The edges of lines and rings, in order."""
    _note_z(geometries, warn)
    parts, features = _members(geometries, [Type.MULTILINESTRING, Type.MULTIPOLYGON, Type.GEOMETRYCOLLECTION])
    is_line = np.isin(shapely.get_type_id(parts), [Type.LINESTRING, Type.LINEARRING])
    rings, polygon_of_ring = shapely.get_rings(parts, return_index=True)
    part_of_line = np.concatenate([np.flatnonzero(is_line), polygon_of_ring])
    order = np.argsort(part_of_line, kind="stable")
    vertices, line = shapely.get_coordinates(np.concatenate([parts[is_line], rings])[order], return_index=True)
    starts = np.flatnonzero(line[:-1] == line[1:])
    feature_of_edge: Indices = features[part_of_line[order]][line[starts]]
    return Layer(np.hstack([vertices[starts], vertices[starts + 1]]), find_features=feature_of_edge.take)


def polygons(geometries: Array, warn: Warn) -> Layer:
    """The polygons. Each member of a collection is a feature to the library, as it is judged by itself."""
    _note_z(geometries, warn)
    members, features = _members(geometries, [Type.GEOMETRYCOLLECTION])
    types = shapely.get_type_id(members)
    has_area = np.isin(types, [Type.POLYGON, Type.MULTIPOLYGON])
    if others := np.count_nonzero(~has_area & (types != Type.MISSING)):
        warn(f"{others} points and lines are left out")
    members, features = members[has_area], features[has_area]
    if (types[has_area] == Type.POLYGON).all() and not shapely.get_num_interior_rings(members).any():
        # This spares the usual layer a new object for each ring.
        return Layer(
            shapely.get_coordinates(members), _offsets(shapely.get_num_coordinates(members)), None, None, features.take
        )
    parts, member_of_part = shapely.get_parts(members, return_index=True)
    rings, part_of_ring = shapely.get_rings(parts, return_index=True)
    return Layer(
        rows=shapely.get_coordinates(rings),
        rings=_offsets(shapely.get_num_coordinates(rings)),
        polygons=_offsets(np.bincount(part_of_ring, minlength=len(parts))),
        features=_offsets(np.bincount(member_of_part, minlength=len(members))),
        find_features=features.take,
    )


def _members(geometries: Array, containers: list[int]) -> tuple[Array, Indices]:
    """Open the `containers`, however deep, and give the feature of each member too."""
    features = np.arange(len(geometries))
    while (is_container := np.isin(shapely.get_type_id(geometries), containers)).any():
        inner, container = shapely.get_parts(geometries[is_container], return_index=True)
        places = np.concatenate([np.flatnonzero(~is_container), np.flatnonzero(is_container)[container]])
        order = np.argsort(places, kind="stable")
        geometries, features = np.concatenate([geometries[~is_container], inner])[order], features[places[order]]
    return geometries, features


def _offsets(lengths: Array) -> Array:
    return np.cumsum(np.concatenate([[0], lengths]), dtype=np.uint64)


def _note_z(geometries: Array, warn: Warn) -> None:
    if shapely.has_z(geometries).any():
        warn("z is left out")
