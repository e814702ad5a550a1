"""The questions on Dask arrays, with the answers that one machine gives. Each returns a lazy Dask object.

One pass samples the array. A second deals its rows to tiles of space, through Dask's shuffle, and each tile is a task.
Besides `memory`, `threads` and `method`, which are for one task, each question takes `tile_size`. A task needs about
six times that. `threads` is 1 by default, as Dask has a task for each core.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, TypeVar, Unpack

try:
    import dask.array as da
    import dask.dataframe as dd
    import pandas as pd
    from dask.delayed import Delayed, delayed
except ImportError as error:
    raise ImportError("bitsweep.dask needs an extra: pip install 'bitsweep[dask]'") from error
import numpy as np

from bitsweep import _listings, _native, _settings
from bitsweep._arrays import Layer
from bitsweep._settings import Options, Settings, Size
from bitsweep.dask import _per_point, _solve
from bitsweep.dask._tiles import Question, Source, Tile, for_each_tile, task

__all__ = ["Listing", "NearPairs", "closest_pair", "clusters", "intersections", "near", "union_area"]

TILE_SIZE = "64MiB"

_OfTile = TypeVar("_OfTile", bound=_listings.Listing)


@dataclass(frozen=True, eq=False, repr=False)
class Listing(Generic[_OfTile]):
    """Pairs, to be counted or listed."""

    _tiles: Sequence[Delayed]
    _ask: Callable[[Tile], _OfTile]
    _dtype: np.dtype[Any]

    def count(self) -> Delayed:
        """The number of pairs."""
        return task(sum, [task(_solve.count, tile, self._ask) for tile in self._tiles])

    def to_dataframe(self) -> dd.DataFrame:
        """The pairs, with a column for each field. Those of a tile are one partition, and must fit a worker."""
        parts = [task(_solve.listed, tile, self._ask) for tile in self._tiles]
        return dd.from_delayed(parts, meta=pd.DataFrame(np.empty(0, self._dtype)))


@dataclass(frozen=True, eq=False, repr=False)
class NearPairs(Listing[_listings.NearPairs]):
    """The pairs of points within a distance."""

    _chunks: Sequence[int]

    def count_each(self) -> da.Array:
        """The number of neighbours of each point of the first input, in its chunks."""
        found = [task(_solve.count_each, tile, self._ask) for tile in self._tiles]
        return _per_point.as_array(_per_point.gather(found, self._chunks, default=0), self._chunks)


def _settings_of(options: Options) -> Settings:
    return Settings.of({**options, "threads": options.get("threads") or 1}, is_mapped=False)


def _tiles_of(source: Source, question: Question, distance: float, tile_size: Size, options: Options) -> list[Delayed]:
    return for_each_tile(source, question, distance, _settings.size("tile_size", tile_size), _settings_of(options))


def _near_in(within: float, is_lonlat: bool, tile: Tile) -> _listings.NearPairs:
    return _listings.NearPairs(tile.inputs, within, is_lonlat, tile.settings)


def _hits_in(kinds: Sequence[str], tile: Tile) -> _listings.Hits:
    return _listings.Hits([Layer(rows) for rows in tile.inputs], kinds, tile.settings)


def closest_pair(
    points: da.Array, *, lonlat: bool = False, tile_size: Size = TILE_SIZE, **options: Unpack[Options]
) -> Delayed:
    """As `bitsweep.closest_pair`."""
    tiles = _tiles_of(Source.of("points", points, None, lonlat), "closest", 0, tile_size, options)
    finalists = [task(_solve.closest_in, tile) for tile in tiles]
    return task(_solve.closest_of, finalists, lonlat, delayed(_settings_of(options), traverse=False))


def near(
    points: da.Array,
    within: float,
    *,
    other: da.Array | None = None,
    lonlat: bool = False,
    tile_size: Size = TILE_SIZE,
    **options: Unpack[Options],
) -> NearPairs:
    """As `bitsweep.near`."""
    within, source = _settings.distance(within), Source.of("points", points, other, lonlat)
    tiles = _tiles_of(source, "near", _native.chord(within, lonlat), tile_size, options)
    return NearPairs(tiles, partial(_near_in, within, lonlat), _listings.PAIR, source.arrays[0].chunks[0])


def clusters(
    points: da.Array,
    within: float,
    min_points: int = 1,
    *,
    lonlat: bool = False,
    tile_size: Size = TILE_SIZE,
    **options: Unpack[Options],
) -> da.Array:
    """As `bitsweep.clusters`. The labels are in the chunks of `points`."""
    dbscan = _native.chord(_settings.distance(within), lonlat), _settings.at_least(1, "min_points", min_points)
    source = Source.of("points", points, None, lonlat)
    tiles, chunks = _tiles_of(source, "clusters", dbscan[0], tile_size, options), source.arrays[0].chunks[0]
    parts, links = zip(*(task(_solve.cores, tile, dbscan, nout=2) for tile in tiles), strict=True)
    seams = task(_solve.seams, list(links))
    found = [task(_solve.borders, tile, dbscan, seams, own) for tile, own in zip(tiles, parts, strict=True)]
    roots = _per_point.gather(found, chunks, default=-1)
    return _per_point.as_array(_per_point.number_clusters(roots, chunks), chunks)


def intersections(
    segments: da.Array,
    *,
    other: da.Array | None = None,
    kinds: str | Iterable[str] | None = None,
    tile_size: Size = TILE_SIZE,
    **options: Unpack[Options],
) -> Listing[_listings.Listing]:
    """As `bitsweep.intersections`."""
    tiles = _tiles_of(Source.of("segments", segments, other), "boxes", 0, tile_size, options)
    return Listing(tiles, partial(_hits_in, _settings.kind_names(kinds)), _listings.HIT)


def union_area(rectangles: da.Array, *, tile_size: Size = TILE_SIZE, **options: Unpack[Options]) -> Delayed:
    """As `bitsweep.union_area`, for rectangles."""
    tiles = _tiles_of(Source.of("rectangles", rectangles), "boxes", 0, tile_size, options)
    return task(_solve.total_area, [task(_solve.area_in, tile) for tile in tiles])
