"""Arrays as the native module takes them: rows of one of four types, in place wherever they are that already."""

import mmap
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bitsweep import _native

Array = NDArray[Any]
Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Layer:
    """Rows of numbers and, if they are the vertices of polygons, their offsets as GeoArrow has them."""

    rows: Array
    rings: Array | None = None
    polygons: Array | None = None
    features: Array | None = None
    find_features: Callable[[Indices], Indices] | None = None
    """From items to the features that they came from, unless those are the same."""
    is_in_degrees: bool = False
    system: Any = None
    """Whatever knows the coordinate system: a native table, or a pyproj CRS."""


def common_type(dtypes: Iterable[np.dtype[Any]]) -> np.dtype[Any]:
    """The type that the library is given, for inputs of these."""
    own = {_own_type(dtype) for dtype in dtypes}
    return own.pop() if len(own) == 1 else np.dtype(np.int64 if all(dtype.kind == "i" for dtype in own) else np.float64)


def _own_type(dtype: np.dtype[Any]) -> np.dtype[Any]:
    if dtype.kind in "iu":
        return np.dtype(np.int32 if np.can_cast(dtype, np.int32) else np.int64)
    if dtype.kind == "f":
        return np.dtype(np.float32 if dtype.itemsize <= 4 else np.float64)
    raise ValueError(f"coordinates are integers or floats, not {dtype}")


def exactly(array: Array, dtype: np.dtype[Any]) -> Array:
    """The same numbers as `dtype`. That takes a copy only if they are of another type, or not aligned."""
    is_aligned = array.flags.aligned and all(stride % array.itemsize == 0 for stride in array.strides)
    if array.dtype == dtype and is_aligned:
        return array
    with np.errstate(invalid="ignore", over="ignore"):
        copy = array.astype(dtype, order="C")
        if not (
            np.array_equal(copy.astype(array.dtype), array, equal_nan=True) and np.array_equal(copy < 0, array < 0)
        ):
            raise ValueError(f"some of the {array.dtype} coordinates have no equal as {dtype}")
    return copy


def check_shape(shape: tuple[int, ...], items: str) -> None:
    """Refuse an array that cannot be rows of `items`."""
    widths = {"points": range(1, _native.MOST_DIMENSIONS + 1), "keys": range(1, 2)}.get(items, range(4, 5))
    if len(shape) != 2 or shape[1] not in widths:
        columns = f"{widths[0]} to {widths[-1]}" if len(widths) > 1 else widths[0]
        advice = " (if its rows are the axes, pass its transpose)" if len(shape) == 2 and shape[0] in widths else ""
        raise ValueError(f"{items} are rows of {columns} numbers, and the array has shape {shape}{advice}")


def is_mapped(array: Array) -> bool:
    """Whether it is in a file, and so may be larger than memory."""
    owner: object = array
    while isinstance(owner, np.ndarray | memoryview):
        owner = owner.base if isinstance(owner, np.ndarray) else owner.obj
    return isinstance(owner, mmap.mmap | _native.View)


def room(length: int, out: Indices | None, inputs: Iterable[Array]) -> Indices:
    """An array for a whole number for each point: `out`, if that suits."""
    if out is None:
        return np.empty(length, np.intp)
    if out.shape != (length,) or out.dtype != np.intp or not out.flags.carray:
        raise ValueError(f"out must be a writable, contiguous array of {length} {np.dtype(np.intp)}")
    if any(np.may_share_memory(out, rows) for rows in inputs):
        raise ValueError("out shares memory with the input")
    return out
