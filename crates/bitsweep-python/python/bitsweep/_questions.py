"""The questions, on one machine."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple, Unpack

import numpy as np

from bitsweep import _arrays, _inputs, _listings, _native, _settings
from bitsweep._arrays import Array, Indices
from bitsweep._inputs import File as File
from bitsweep._inputs import Input
from bitsweep._listings import Listing as Listing
from bitsweep._listings import NearPairs as NearPairs
from bitsweep._settings import Options, Settings

FAULT = np.dtype([("feature", np.int64), ("problem", "U21"), ("x", np.float64), ("y", np.float64)])


class Areas(NamedTuple):
    """What two inputs cover. None of these is found by subtraction."""

    union: float
    first: float
    second: float
    shared: float


def _settings_for(inputs: Iterable[Array], options: Options) -> Settings:
    return Settings.of(options, is_mapped=any(_arrays.is_mapped(rows) for rows in inputs))


def closest_pair(points: Input, *, lonlat: bool = False, **options: Unpack[Options]) -> tuple[int, int, float] | None:
    """The pair `i < j` at the least distance, and that distance, or None for fewer than two points.

    Points have 1 to 8 dimensions. Among equals it is the least `(i, j)`. With `lonlat` they are longitude and latitude
    in degrees, and the distance is in metres on a sphere.

    >>> closest_pair([[0, 0], [10, 10], [13, 14]])
    (1, 2, 5.0)
    """
    inputs = _inputs.points(points, None, lonlat)
    return _native.closest_pair(inputs[0], lonlat, _settings_for(inputs, options))


def near(
    points: Input, within: float, *, other: Input = None, lonlat: bool = False, **options: Unpack[Options]
) -> NearPairs:
    """The pairs `i < j` that are at most `within` apart, decided exactly. With 0 those are the duplicates.

    With `other`, `i` is from `points` and `j` from that. With `lonlat`, distances are metres on a sphere.

    >>> near([[0, 0], [3, 4], [3, 4]], within=0).to_numpy().tolist()
    [(1, 2, 0.0)]
    """
    within, inputs = _settings.distance(within), _inputs.points(points, other, lonlat)
    return NearPairs(inputs, within, lonlat, _settings_for(inputs, options))


def clusters(
    points: Input,
    within: float,
    min_points: int = 1,
    *,
    lonlat: bool = False,
    out: Indices | None = None,
    **options: Unpack[Options],
) -> Indices:
    """The cluster of each point, by DBSCAN, with -1 for noise. They are the labels of scikit-learn.

    A point is core if `min_points`, itself included, are at most `within` from it. With `lonlat`, that is in metres on
    a sphere. The labels are not part of the budget, and go to `out` if that is given, which may be a memmap.

    >>> clusters([[9, 9], [0, 0], [0, 1], [1, 0]], within=1, min_points=3).tolist()
    [-1, 0, 0, 0]
    """
    chord = _native.chord(_settings.distance(within), lonlat)
    min_points, inputs = _settings.at_least(1, "min_points", min_points), _inputs.points(points, None, lonlat)
    labels = _arrays.room(len(inputs[0]), out, inputs)
    _native.clusters(inputs[0], chord, min_points, labels, _settings_for(inputs, options))
    return labels


def intersections(
    segments: Input, *, other: Input = None, kinds: str | Iterable[str] | None = None, **options: Unpack[Options]
) -> Listing:
    """The pairs `i < j` of segments that meet, or with `other` those of one from each input.

    Segments are rows `x1, y1, x2, y2`, or the edges of geometries. `kinds` keeps some of `"cross"`, `"touch"`,
    `"joint"` and `"overlap"`. The fields are `i`, `j`, `kind`, the place `x`, `y`, and for an overlap its end `x2`,
    `y2`, which is NaN otherwise. Geometries add `feature_i` and `feature_j`.

    >>> intersections([[0, 0, 4, 4], [0, 4, 4, 0]]).to_numpy()[["kind", "x", "y"]].tolist()
    [('cross', 2.0, 2.0)]
    """
    names, layers = _settings.kind_names(kinds), _inputs.layers("segments", segments, other)
    return _listings.Hits(layers, names, _settings_for((layer.rows for layer in layers), options))


def _areas(first: Input, other: Input, lonlat: bool, options: Options) -> Areas:
    layers = _inputs.layers("areas", first, other)
    _inputs.note_degrees(layers, lonlat)
    return Areas(*_native.areas(layers, lonlat, _settings_for((layer.rows for layer in layers), options)))


def union_area(shapes: Input, *, lonlat: bool = False, **options: Unpack[Options]) -> float:
    """The area that polygons cover, valid or not, or rectangles given as rows of two opposite corners.

    It is an exact `int` for integers with no slanted edge. With `lonlat` it is in square metres on WGS 84.

    >>> union_area([[0, 0, 4, 4], [2, 2, 6, 6]])
    28
    """
    return _areas(shapes, None, lonlat, options).union


def areas(shapes: Input, other: Input, *, lonlat: bool = False, **options: Unpack[Options]) -> Areas:
    """What either of two inputs covers, what each does, and what they share, as `union_area` measures.

    >>> areas([[0, 0, 4, 4]], [[2, 2, 6, 6]])
    Areas(union=28, first=16, second=16, shared=4)
    """
    return _areas(shapes, other, lonlat, options)


def area_by_square(shapes: Input, size: float, *, lonlat: bool = False, **options: Unpack[Options]) -> Array:
    """What is covered of each square of a grid through the origin: a chip's density, or a map's fraction of cover.

    The fields are `xmin`, `ymin`, `xmax`, `ymax` and `area`. Rows go upwards, each from left to right, over the squares
    that the bounding box reaches into.

    >>> area_by_square([[1, 0, 12, 5]], size=10)["area"].tolist()
    [45.0, 10.0]
    """
    if not 0 < size < math.inf:
        raise ValueError("the size of a square must be positive and finite")
    [layer] = _inputs.layers("areas", shapes)
    _inputs.note_degrees([layer], lonlat)
    settings = _settings_for([layer.rows], options)
    squares = _listings.batches(lambda: _native.list_squares(layer, size, lonlat, settings), _listings.SQUARE)
    return np.concatenate([np.empty(0, _listings.SQUARE), *squares])


def check(polygons: Input, **options: Unpack[Options]) -> Array:
    """One fault of each polygon that is not valid by the rules of OGC, in order, as `feature`, `problem`, `x` and `y`.

    `feature` is a position, as for `iloc`.

    >>> import shapely
    >>> check([shapely.Polygon([(0, 0), (4, 4), (4, 0), (0, 4)])]).tolist()
    [(0, 'self-intersection', 2.0, 2.0)]
    """
    [layer] = _inputs.layers("polygons", polygons)
    faults = np.array(_native.check(layer, _settings_for([layer.rows], options)), FAULT)
    if layer.find_features:
        faults["feature"] = layer.find_features(faults["feature"])
    return faults


def sorted_indices(keys: Input, *, limit: int | None = None, **options: Unpack[Options]) -> Iterator[Indices]:
    """The indices of `keys` in ascending order, with ties by index, in batches: a stable argsort that makes no copy.

    They come from the navigation pile with `method="paper"`, and otherwise from that or a sieve, whichever is faster in
    the budget. It stops after `limit`. Of a file it sorts the first column, or the one that its `File` names.

    >>> [batch.tolist() for batch in sorted_indices([3, 1, 2, 1])]
    [[1, 3, 2, 0]]
    """
    [layer] = _inputs.layers("keys", keys)
    most = None if limit is None else _settings.at_least(0, "limit", limit)
    settings = _settings_for([layer.rows], options)
    return _listings.batches(lambda: _native.list_sorted(layer.rows, most, settings), np.dtype(np.int64))
