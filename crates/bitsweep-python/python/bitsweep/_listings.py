"""Answers that come in batches."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Any

import numpy as np

from bitsweep import _arrays, _native
from bitsweep._arrays import Array, Indices, Layer
from bitsweep._settings import Settings

PAIR = np.dtype([("i", np.int64), ("j", np.int64), ("distance", np.float64)])
SQUARE = np.dtype([(name, np.float64) for name in ("xmin", "ymin", "xmax", "ymax", "area")])

_KINDS = np.array(_native.KINDS)
_PLACE = [(name, np.float64) for name in ("x", "y", "x2", "y2")]
_NUMBERED_HIT = np.dtype([("i", np.int64), ("j", np.int64), ("kind", np.int64), *_PLACE])
HIT = np.dtype([("i", np.int64), ("j", np.int64), ("kind", _KINDS.dtype), *_PLACE])
_HIT_OF_FEATURES = np.dtype([*HIT.descr, ("feature_i", np.int64), ("feature_j", np.int64)])


def batches(start: Callable[[], _native.Listing], dtype: np.dtype[Any]) -> Iterator[Array]:
    with closing(start()) as listing:
        for batch in listing:
            yield np.frombuffer(batch, dtype)


class Listing:
    """Pairs that are not found until they are asked for, and anew each time.

    Iterating gives structured arrays, in no particular order. Their memory is part of the budget, so any number of
    pairs can stream through.
    """

    dtype: np.dtype[Any]
    """The fields of a batch."""

    def count(self) -> int:
        """The number of pairs. Where they are very many, they are not visited."""
        raise NotImplementedError

    def __iter__(self) -> Iterator[Array]:
        raise NotImplementedError

    def to_numpy(self) -> Array:
        """All the pairs in one array, which no budget limits."""
        return np.concatenate([np.empty(0, self.dtype), *self])


@dataclass(frozen=True, eq=False, repr=False)
class NearPairs(Listing):
    """The pairs of points within a distance, with the fields `i`, `j` and `distance`."""

    _inputs: Sequence[Array]
    _within: float
    _is_lonlat: bool
    _settings: Settings
    dtype = PAIR

    def count(self) -> int:
        return _native.count_near(self._inputs, _native.chord(self._within, self._is_lonlat), self._settings)

    def count_each(self, out: Indices | None = None) -> Indices:
        """The number of neighbours of each point of the first input, itself not counted. `out` may be a memmap."""
        counts = _arrays.room(len(self._inputs[0]), out, self._inputs)
        _native.count_each(self._inputs, _native.chord(self._within, self._is_lonlat), counts, self._settings)
        return counts

    def __iter__(self) -> Iterator[Array]:
        return batches(lambda: _native.list_near(self._inputs, self._within, self._is_lonlat, self._settings), PAIR)


class Hits(Listing):
    def __init__(self, layers: Sequence[Layer], kinds: Sequence[str], settings: Settings) -> None:
        self._layers, self._kinds, self._settings = layers, kinds, settings
        self._inputs = [layer.rows for layer in layers]
        self.dtype = _HIT_OF_FEATURES if any(layer.find_features for layer in layers) else HIT

    def count(self) -> int:
        return _native.count_intersections(self._inputs, self._kinds, self._settings)

    def __iter__(self) -> Iterator[Array]:
        numbered = batches(lambda: _native.list_intersections(self._inputs, self._kinds, self._settings), _NUMBERED_HIT)
        return (self._named(batch) for batch in numbered)

    def _named(self, numbered: Array) -> Array:
        hits = np.empty(len(numbered), self.dtype)
        for name in ("i", "j", "x", "y", "x2", "y2"):
            hits[name] = numbered[name]
        hits["kind"] = _KINDS[numbered["kind"]]
        if self.dtype != HIT:
            for end, layer in (("i", self._layers[0]), ("j", self._layers[-1])):
                hits[f"feature_{end}"] = layer.find_features(hits[end]) if layer.find_features else hits[end]
        return hits
