"""A value for each point, on its way from the tiles back to the chunks of the input."""

from collections.abc import Sequence

import dask.array as da
import numpy as np
import pandas as pd
from dask.delayed import Delayed

from bitsweep._arrays import Array, Indices
from bitsweep.dask._tiles import shuffle, task

WORD = 64


def gather(found: Sequence[Delayed], chunks: Sequence[int], default: int) -> list[Delayed]:
    """The blocks of the values that the tiles have `found`, as rows and values. Those of one row add."""
    bounds, nothing = np.cumsum([0, *chunks]), np.empty(0, np.intp)
    frames = [task(_frame, each, bounds, default) for each in found]
    parts = shuffle(frames, _frame((nothing, nothing), bounds, default), len(chunks))
    return [
        task(_block, part, start, length, default) for part, start, length in zip(parts, bounds, chunks, strict=False)
    ]


def as_array(blocks: Sequence[Delayed], chunks: Sequence[int]) -> da.Array:
    return da.concatenate(
        [da.from_delayed(block, (length,), np.intp) for block, length in zip(blocks, chunks, strict=True)]
    )


def number_clusters(blocks: Sequence[Delayed], chunks: Sequence[int]) -> list[Delayed]:
    """Replace the first core point of each cluster by its rank among those, with two bits a point on each worker."""
    bounds = np.cumsum([0, *chunks])
    ranks = task(_ranks, [task(_firsts, block, start) for block, start in zip(blocks, bounds, strict=False)])
    return [task(_number, block, bounds, ranks) for block in blocks]


def _frame(found: tuple[Indices, Indices], bounds: Indices, default: int) -> pd.DataFrame:
    rows, values = (array[found[1] != default] for array in found)
    chunk = np.searchsorted(bounds, rows, side="right") - 1
    return pd.DataFrame({"part": chunk.astype(np.int32), "row": rows, "value": values}, copy=False)


def _block(part: pd.DataFrame, start: int, length: int, default: int) -> Indices:
    block = np.full(length, default, np.intp)
    np.add.at(block, part["row"].to_numpy() - start, part["value"].to_numpy() - default)
    return block


def _firsts(roots: Indices, start: int) -> Array:
    """Words with a bit for each point that is the first core point of a cluster."""
    is_first = np.pad(roots == np.arange(start, start + len(roots)), (0, -len(roots) % WORD))
    return np.packbits(is_first, bitorder="little").view("<u8")


def _ranks(firsts: Sequence[Array]) -> tuple[Array, Indices, Indices]:
    """All the words, the ones before each of them, and where each block's words start."""
    words = np.concatenate(firsts)
    ones = np.bitwise_count(words)
    return words, np.cumsum(ones, dtype=np.intp) - ones, np.cumsum([0, *map(len, firsts)])


def _number(roots: Indices, bounds: Indices, ranks: tuple[Array, Indices, Indices]) -> Indices:
    words, before, first_words = ranks
    labels, is_clustered = roots.copy(), roots >= 0
    chunk = np.searchsorted(bounds, roots[is_clustered], side="right") - 1
    word, bit = np.divmod(roots[is_clustered] - bounds[chunk], WORD)
    word += first_words[chunk]
    earlier_bits = (np.uint64(1) << bit.astype(np.uint64)) - np.uint64(1)
    labels[is_clustered] = before[word] + np.bitwise_count(words[word] & earlier_bits)
    return labels
