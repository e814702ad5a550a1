"""Dealing as a shuffle. Dask moves the rows, and each tile is then a task."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import dask.array as da
import dask.dataframe as dd
import numpy as np
import pandas as pd
from dask.delayed import Delayed, delayed
from dask.graph_manipulation import bind
from dask.utils import get_default_shuffle_method

from bitsweep import _arrays, _inputs, _native
from bitsweep._arrays import Array, Indices
from bitsweep._settings import Settings, Window

SAMPLED_PER_TILE = 256
"""With so many, the largest of a thousand tiles is about a fifth above the mean."""

Question = Literal["boxes", "near", "closest", "clusters"]


@dataclass(frozen=True)
class Plan:
    """All that a task needs to make the same tiling as any other."""

    sample: Array
    tiles: int
    question: Question
    distance: float


@dataclass(frozen=True)
class Tile:
    """What a tile has of each input, in order, and how to ask for its window."""

    inputs: list[Array]
    indices: list[Indices]
    settings: Settings


@dataclass(frozen=True)
class Source:
    """One or two Dask arrays, whose rows are numbered on from the first to the second."""

    arrays: Sequence[da.Array]
    is_lonlat: bool

    @classmethod
    def of(cls, items: str, first: da.Array, other: da.Array | None = None, lonlat: bool = False) -> "Source":
        arrays = [da.asarray(array) for array in ([first] if other is None else [first, other])]
        for array in arrays:
            if np.isnan(array.shape).any():
                raise ValueError("the sizes of the array's chunks are unknown: call compute_chunk_sizes() first")
            _arrays.check_shape(array.shape, items)
            if lonlat:
                _inputs.check_lonlat(array.shape[1])
        if not lonlat:
            _inputs.check_dimensions([array.shape[1] for array in arrays])
        return cls([array.rechunk({1: -1}) for array in arrays], lonlat)

    @property
    def own_type(self) -> np.dtype[Any]:
        return _arrays.common_type(array.dtype for array in self.arrays)

    def no_rows(self) -> Array:
        """An empty array of the rows that are dealt."""
        return np.empty((0, 3)) if self.is_lonlat else np.empty((0, self.arrays[0].shape[1]), self.own_type)

    def blocks(self, after: Delayed | None = None) -> Iterator[tuple[Delayed, int, range]]:
        """Each block, the number of its input's first row, and its own rows in that input."""
        first = 0
        for array in self.arrays:
            # Blocks that are read anew for a second pass need not be held since the first.
            blocks = (array if after is None else bind(array, after)).to_delayed(optimize_graph=False).ravel()
            ends = np.cumsum(array.chunks[0]).tolist()
            for block, length, end in zip(blocks, array.chunks[0], ends, strict=True):
                yield (
                    task(_prepare, block, self.own_type, self.is_lonlat, end - length),
                    first,
                    range(end - length, end),
                )
            first += len(array)


def task(function: Callable[..., object], *arguments: object, nout: int | None = None) -> Delayed:
    return delayed(function, nout=nout)(*arguments)


def for_each_tile(
    source: Source, question: Question, distance: float, tile_bytes: int, settings: Settings
) -> list[Delayed]:
    """A `Tile` for each tile, of about so many bytes."""
    no_rows, rows = source.no_rows(), sum(len(array) for array in source.arrays)
    needed = -(-rows * no_rows.shape[1] * no_rows.itemsize // max(tile_bytes, 1))
    tiles = 1 << max(min(needed, rows) - 1, 0).bit_length()
    share = SAMPLED_PER_TILE * tiles / max(rows, 1)
    samples = [task(_sample, block, own.start, share) for block, _, own in source.blocks()]
    plan = task(_plan, samples, tiles, question, distance, delayed(settings, traverse=False))

    dealt = [task(_deal, plan, block, first + own.start) for block, first, own in source.blocks(after=plan)]
    frames = shuffle(dealt, _frame(no_rows, np.empty((0, 2), np.intp), 0), tiles)
    windows, blue_from = task(_native.windows, plan), [len(array) for array in source.arrays[:-1]]
    return [
        task(_tile, frame, windows, number, blue_from, delayed(settings, traverse=False))
        for number, frame in enumerate(frames)
    ]


def shuffle(frames: Sequence[Delayed], like: pd.DataFrame, parts: int) -> list[Delayed]:
    """The rows of `frames`, regrouped into so many parts by their column `part`."""
    frame = dd.from_delayed(frames, meta=like)
    # Dask's choice without a client is one machine's disk, which would lose rows on a cluster that is joined later.
    method = get_default_shuffle_method().replace("disk", "tasks")
    return list(frame.set_index("part", divisions=list(range(parts + 1)), shuffle_method=method).to_delayed())


def _prepare(block: Array, dtype: np.dtype[Any], is_lonlat: bool, first_row: int) -> Array:
    rows = _arrays.exactly(np.asarray(block), dtype)
    return np.array(_inputs.on_sphere(rows, first_row)) if is_lonlat else rows


def _sample(block: Array, first_row: int, share: float) -> Array:
    _native.validate(block, first_row)
    # A seed of its own makes a task that is run again give the same tiles.
    wanted = min(int(np.ceil(share * len(block))), len(block))
    return block[np.random.default_rng(first_row).choice(len(block), wanted, replace=False)]


def _plan(samples: Sequence[Array], tiles: int, question: Question, distance: float, settings: Settings) -> Plan:
    sample = np.concatenate(samples)
    if question == "closest":
        pair = _native.closest_pair(sample, False, settings)
        distance = np.inf if pair is None else pair[2]
    return Plan(sample, tiles, question, distance)


def _deal(plan: Plan, block: Array, first_row: int) -> pd.DataFrame:
    return _frame(block, np.frombuffer(_native.deal(plan, block), np.intp).reshape(-1, 2), first_row)


def _frame(block: Array, dealt: Indices, first_row: int) -> pd.DataFrame:
    tiles, places = dealt.T
    coordinates = {f"c{axis}": column[places] for axis, column in enumerate(block.T)}
    return pd.DataFrame({"part": tiles.astype(np.int32), "row": first_row + places, **coordinates}, copy=False)


def _tile(
    frame: pd.DataFrame, windows: Sequence[Window], number: int, blue_from: list[int], settings: Settings
) -> Tile:
    # Ties are broken by index, so the rows must be in the order of the input again.
    order = np.argsort(frame["row"].to_numpy(), kind="stable")
    indices, columns = frame["row"].to_numpy()[order], frame.columns.drop("row")
    rows = np.empty((len(frame), len(columns)), frame[columns[0]].dtype)
    for axis, name in enumerate(columns):
        rows[:, axis] = frame[name].to_numpy()[order]
    cuts = np.searchsorted(indices, blue_from)
    own_indices = [part - first for part, first in zip(np.split(indices, cuts), [0, *blue_from], strict=True)]
    return Tile(np.split(rows, cuts), own_indices, replace(settings, window=windows[number]))
