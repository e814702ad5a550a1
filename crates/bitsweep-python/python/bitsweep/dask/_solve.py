"""What the task of one tile does, and how the parts of an answer are put together."""

import math
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from bitsweep import _native
from bitsweep._arrays import Array, Indices, Layer
from bitsweep._listings import Listing, NearPairs
from bitsweep._settings import Settings
from bitsweep.dask._tiles import Tile

Dbscan = tuple[float, int]


def closest_in(tile: Tile) -> tuple[Indices, Array]:
    """The indices and the points of the pair that the tile owns, if any."""
    pair = _native.closest_pair(tile.inputs[0], False, tile.settings)
    places = np.array(pair[:2] if pair else [], np.intp)
    return tile.indices[0][places], tile.inputs[0][places]


def closest_of(
    finalists: Sequence[tuple[Indices, Array]], is_lonlat: bool, settings: Settings
) -> tuple[int, int, float] | None:
    """Rounded distances cannot rank the tiles' pairs, so their points meet once more."""
    indices, places = np.unique(np.concatenate([indices for indices, _ in finalists]), return_index=True)
    pair = _native.closest_pair(np.concatenate([points for _, points in finalists])[places], is_lonlat, settings)
    return pair and (int(indices[pair[0]]), int(indices[pair[1]]), pair[2])


def count(tile: Tile, ask: Callable[[Tile], Listing]) -> int:
    return ask(tile).count()


def listed(tile: Tile, ask: Callable[[Tile], Listing]) -> pd.DataFrame:
    pairs = ask(tile).to_numpy()
    pairs["i"], pairs["j"] = tile.indices[0][pairs["i"]], tile.indices[-1][pairs["j"]]
    return pd.DataFrame(pairs)


def count_each(tile: Tile, ask: Callable[[Tile], NearPairs]) -> tuple[Indices, Indices]:
    return tile.indices[0], ask(tile).count_each()


def cores(tile: Tile, dbscan: Dbscan) -> tuple[Indices, Indices]:
    """The root of each point in its part of a cluster, and the links to other tiles."""
    roots = np.empty(len(tile.inputs[0]), np.intp)
    links = _native.cluster_cores(tile.inputs[0], dbscan, np.ascontiguousarray(tile.indices[0]), roots, tile.settings)
    return roots, np.frombuffer(links, np.intp).reshape(-1, 2)


def seams(links: Sequence[Indices]) -> Indices:
    table = np.concatenate(links)
    return table[: _native.join_seams(table)].copy()


def borders(tile: Tile, dbscan: Dbscan, table: Indices, parts: Indices) -> tuple[Indices, Indices]:
    # A task may be run again, so it leaves its arguments as they are.
    roots = parts.copy()
    _native.cluster_borders(tile.inputs[0], dbscan, table, roots, tile.settings)
    return tile.indices[0], roots


def area_in(tile: Tile) -> float:
    return _native.areas([Layer(tile.inputs[0])], False, tile.settings)[0]


def total_area(parts: Sequence[float]) -> float:
    if all(isinstance(part, int) for part in parts):
        return sum(parts)
    if not math.isfinite(sum(parts)):
        raise ValueError("the area is too large for a 64-bit float")
    return math.fsum(parts)
