"""Whatever a caller has, as rows."""

import os
import sys
import warnings
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from bitsweep import _arrays, _native
from bitsweep._arrays import Array, Indices, Layer


@dataclass(frozen=True)
class File:
    """A file of any format that the command reads, with what cannot be detected about it.

    `layer` is that of a GeoPackage, a member of a zip archive, or `"LAYER/DATATYPE"` of GDSII. `columns` are those of
    the coordinates or the geometry, by name or number. `header` says whether the first row of a table names its
    columns, and `boxes` what the four numbers of a rectangle are.
    """

    path: str | os.PathLike[str]
    _: KW_ONLY
    layer: str | None = None
    columns: Sequence[str | int] = ()
    header: bool | None = None
    boxes: Literal["xyxy", "xywh", "cxcywh"] | None = None


Input = ArrayLike | os.PathLike[str] | File | Any
"""An array, a path, a `File`, or what has no types to name here: Shapely's geometries, and GeoPandas's series."""

Items = Literal["points", "segments", "areas", "polygons", "keys"]


def warn(message: str) -> None:
    """Warn at the line of the caller of this package."""
    package, level, frame = str(Path(__file__).parent), 2, sys._getframe(1)
    while frame.f_back and frame.f_code.co_filename.startswith(package):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, stacklevel=level)


def layers(items: Items, first: Input, other: Input = None) -> list[Layer]:
    """One input or two, in one type of number."""
    found = [_layer(items, source) for source in ([first] if other is None else [first, other])]
    if len(found) == 2:
        _compare(found[0], found[1], items)
    dtype = _arrays.common_type(layer.rows.dtype for layer in found)
    return [replace(layer, rows=_arrays.exactly(layer.rows, dtype)) for layer in found]


def points(first: Input, other: Input, lonlat: bool) -> list[Array]:
    """The points of one input or two, in the space where their distances are straight."""
    found = layers("points", first, other)
    note_degrees(found, lonlat)
    if lonlat:
        for layer in found:
            check_lonlat(layer.rows.shape[1])
        return [on_sphere(layer.rows, 0) for layer in found]
    check_dimensions([layer.rows.shape[1] for layer in found if len(layer.rows)])
    return [layer.rows for layer in found]


def check_dimensions(widths: Sequence[int]) -> None:
    if len(set(widths)) > 1:
        raise ValueError(f"the points have {widths[0]} and {widths[1]} dimensions")


def check_lonlat(width: int) -> None:
    if width < 2:
        raise ValueError("lonlat needs two columns, the longitude and then the latitude")
    if width > 2:
        warn(f"lonlat measures on the ground, so only the first 2 of {width} coordinates count")


def on_sphere(degrees: Array, first_row: int) -> Array:
    return np.asarray(_native.on_sphere(degrees, first_row).rows())


def note_degrees(found: Sequence[Layer], lonlat: bool) -> None:
    if not lonlat and any(layer.is_in_degrees for layer in found):
        warn("longitude and latitude are taken as planar (lonlat=True measures in metres)")
    if lonlat and any(_is_projected(layer) for layer in found):
        warn("lonlat takes the coordinates for degrees, but their coordinate system is projected")


def _is_projected(layer: Layer) -> bool:
    has_system = layer.system.has_crs if isinstance(layer.system, _native.Table) else layer.system is not None
    return has_system and not layer.is_in_degrees


def _compare(first: Layer, second: Layer, items: Items) -> None:
    tables = [layer.system for layer in (first, second) if isinstance(layer.system, _native.Table)]
    if len(tables) == 2:
        units = {np.float32(table.metres_per_unit) for table in tables if table.metres_per_unit}
        if len(units) > 1:
            raise ValueError(f"the database units of the two layers of {items} differ")
        may_differ = tables[0].may_differ_from(tables[1])
    elif not tables and first.system is not None and second.system is not None:
        may_differ = first.system != second.system
    else:
        may_differ = any(a.is_in_degrees and _is_projected(b) for a, b in [(first, second), (second, first)])
    if may_differ:
        warn("the inputs seem to be in different coordinate systems, and are compared as they are")


def _layer(items: Items, source: Input) -> Layer:
    if isinstance(source, str | os.PathLike | File):
        return _of_file(items, source if isinstance(source, File) else File(source))
    if hasattr(source, "dask"):
        raise ValueError("a Dask collection would be loaded whole: use bitsweep.dask, or compute it first")
    if np.ma.isMaskedArray(source) and np.ma.is_masked(source):
        raise ValueError("the array has masked values: leave their rows out")
    is_geopandas = hasattr(source, "total_bounds")
    array = np.asarray(getattr(source, "geometry", source) if is_geopandas else source)
    if array.dtype != object or items == "keys":
        return _of_array(items, array)
    layer, system = _of_geometries(items, array), source.crs if is_geopandas else None  # type: ignore[union-attr]
    return replace(layer, system=system, is_in_degrees=system is not None and system.is_geographic)


def _of_array(items: Items, array: Array) -> Layer:
    if items == "polygons":
        if array.size:
            raise ValueError("polygons need geometries or a file, and this is an array of numbers")
        return Layer(np.empty((0, 2)), rings=np.zeros(1, np.uint64))
    if array.shape == (0,):
        array = array.reshape(0, {"points": 2, "keys": 1}.get(items, 4))
    elif array.ndim == 1 and items in ("points", "keys"):
        array = array[:, np.newaxis]
    elif array.shape[1:] == (2, 2) and items != "points":
        array = array.reshape(len(array), 4)
    _arrays.check_shape(array.shape, "rectangles" if items == "areas" else items)
    return Layer(array)


def _of_geometries(items: Items, array: Array) -> Layer:
    shapely = sys.modules.get("shapely")
    if shapely is None or array.ndim > 1 or not shapely.is_valid_input(array).all():
        raise ValueError("expected an array of numbers, a sequence of Shapely geometries, or a path")
    from bitsweep import _geometries

    convert = {"points": _geometries.points, "segments": _geometries.segments}.get(items, _geometries.polygons)
    return convert(np.atleast_1d(array), warn)


def _of_file(items: Items, file: File) -> Layer:
    columns = [file.columns] if isinstance(file.columns, str) else [str(column) for column in file.columns]
    table = _native.read(replace(file, columns=columns), items)
    for note in table.notes:
        warn(f"{file.path}: {note}")

    def find_features(rows: Indices) -> Indices:
        features = np.array(rows, np.intp)
        table.find_features(features)
        return features

    rows = np.asarray(table.rows())
    rings, polygons, features = (None if view is None else np.asarray(view) for view in table.offsets())
    if items == "polygons" and rings is None:
        rings = np.zeros(1, np.uint64)
    return Layer(
        rows=rows[:, table.key_column, np.newaxis] if items == "keys" else rows,
        rings=rings,
        polygons=polygons,
        features=features,
        find_features=find_features if table.has_features else None,
        is_in_degrees=table.is_in_degrees,
        system=table,
    )
