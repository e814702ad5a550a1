"""Dask's answers are those of one machine, on threads and on a cluster that loses a worker."""

import os
import signal
import time

import dask
import dask.array as da
import numpy as np
import pandas
import pytest
from distributed import Client, LocalCluster

import bitsweep

RANDOM = np.random.default_rng(1)
POINTS, OTHER = RANDOM.integers(0, 110, (2, 3000, 2))
SEGMENTS = np.hstack([POINTS, POINTS + RANDOM.integers(-4, 5, POINTS.shape)])


def chunked(array):
    return da.from_array(array, chunks=((700, 0, 1299, 1, 1000), 1))


def computed(answers):
    """One at a time, since `dask.compute` can return arrays and delayed values in each other's places."""
    return {question: answer.compute() for question, answer in answers.items()}


def in_order(pairs):
    return pairs.sort_values(["i", "j"]).reset_index(drop=True)


def every_answer(module, points, segments, within, **options):
    """Lazy answers from `bitsweep.dask`, and the values themselves from `bitsweep`."""
    return {
        "closest": module.closest_pair(points, **options),
        "near": module.near(points, within, **options).count(),
        "clusters": module.clusters(points, within, 4, **options),
        "intersections": module.intersections(segments, **options).count(),
        "area": module.union_area(segments, **options),
    }


@pytest.mark.parametrize("tile_size", ["1GB", 7000])
def test_every_answer_is_that_of_one_machine(tile_size):
    lazy = every_answer(bitsweep.dask, chunked(POINTS), chunked(SEGMENTS), 2, tile_size=tile_size)
    assert lazy["clusters"].chunks == ((700, 1299, 1, 1000),)
    np.testing.assert_equal(computed(lazy), every_answer(bitsweep, POINTS, SEGMENTS, 2))


def test_listings_counts_for_each_point_and_two_inputs():
    near = bitsweep.dask.near(chunked(POINTS), 3, other=chunked(OTHER / 2), tile_size=20_000)
    expected = bitsweep.near(POINTS, 3, other=OTHER / 2)
    assert (near.count_each().compute() == expected.count_each()).all()
    hits = bitsweep.dask.intersections(chunked(SEGMENTS), kinds=["cross", "overlap"], tile_size=20_000)
    for lazy, whole in [(near, expected), (hits, bitsweep.intersections(SEGMENTS, kinds=["cross", "overlap"]))]:
        found, wanted = in_order(lazy.to_dataframe().compute()), in_order(pandas.DataFrame(whole.to_numpy()))
        pandas.testing.assert_frame_equal(found, wanted, check_dtype=False)


def test_lonlat():
    degrees = np.random.default_rng(2).random((3000, 2)) * [360, 180] - [180, 90]
    pair = bitsweep.dask.closest_pair(chunked(degrees), lonlat=True, tile_size=10_000)
    labels = bitsweep.dask.clusters(chunked(degrees), 3e5, 3, lonlat=True, tile_size=10_000)
    expected = bitsweep.closest_pair(degrees, lonlat=True), bitsweep.clusters(degrees, 3e5, 3, lonlat=True)
    np.testing.assert_equal(dask.compute(pair, labels), expected)


@pytest.mark.parametrize("rows", [0, 1, 3])
def test_tiny_inputs(rows):
    points, segments = da.from_array(POINTS[:rows]), da.from_array(SEGMENTS[:rows])
    lazy = every_answer(bitsweep.dask, points, segments, 2, tile_size=1)
    np.testing.assert_equal(computed(lazy), every_answer(bitsweep, POINTS[:rows], SEGMENTS[:rows], 2))


def test_nothing_is_read_until_it_is_computed_and_an_error_names_its_row():
    points = POINTS.astype(float)
    points[2345, 1] = np.nan
    count = bitsweep.dask.near(chunked(points), 1).count()
    with pytest.raises(ValueError, match="row 2345 "):
        count.compute()
    with pytest.raises(ValueError, match="bitsweep.dask"):
        bitsweep.near(chunked(points), 1)


def write_rows(path, rows):
    """Short segments, whose first ends are the points."""
    segments, random = np.lib.format.open_memmap(path, "w+", np.float64, (rows, 4)), np.random.default_rng(3)
    for block in np.array_split(segments, max(rows // 1_000_000, 1)):
        block[:, :2] = (
            random.integers(0, 2 * int(rows**0.5), (len(block), 2)) + random.integers(0, 64, (len(block), 2)) / 64
        )
        block[:, 2:] = block[:, :2] + random.integers(-2, 3, (len(block), 2))
    return segments


def lazily(path, rows, chunk, columns):
    def read(block_id):
        return np.array(np.load(path, mmap_mode="r")[block_id[0] * chunk :][:chunk, :columns])

    return da.map_blocks(read, chunks=((chunk,) * (rows // chunk), (columns,)), meta=np.empty((0, 0)))


def kill_a_worker_midway(client, future):
    """Wait until the shuffle is under way, and kill a worker that has a part in it."""

    def holders(dask_scheduler):
        dealt = [task for task in dask_scheduler.tasks.values() if "shuffle-transfer" in str(task.key) and task.who_has]
        return [worker.address for task in dealt for worker in task.who_has]

    while not (addresses := client.run_on_scheduler(holders)):
        assert not future.done(), "it ended before a worker could be killed"
        time.sleep(0.01)
    os.kill(client.run(os.getpid, workers=addresses[:1])[addresses[0]], signal.SIGKILL)


@pytest.mark.parametrize(
    ("rows", "chunk", "tile_size", "memory_limit", "questions"),
    [
        (60_000, 5000, "200kB", "2GB", ["clusters"]),
        pytest.param(128_000_000, 500_000, "16MB", "1GB", None, marks=pytest.mark.large),
    ],
)
def test_a_cluster_that_loses_a_worker(tmp_path, rows, chunk, tile_size, memory_limit, questions):
    path = tmp_path / "segments.npy"
    segments = write_rows(path, rows)
    expected = every_answer(bitsweep, segments[:, :2], segments, 1.5)
    # The labels stay on the workers, which compare them with those in a file.
    np.save(tmp_path / "labels.npy", expected["clusters"][:, np.newaxis].astype(np.float64))
    expected["clusters"] = 0

    workers = {"n_workers": 2, "threads_per_worker": 1, "memory_limit": memory_limit, "local_directory": tmp_path}
    with LocalCluster(host="127.0.0.1", dashboard_address=None, **workers) as cluster, Client(cluster) as client:
        inputs = [lazily(path, rows, chunk, columns) for columns in (2, 4)]
        lazy = every_answer(bitsweep.dask, *inputs, 1.5, tile_size=tile_size)
        lazy["clusters"] = (lazy["clusters"] != lazily(tmp_path / "labels.npy", rows, chunk, 1)[:, 0]).sum()
        for question in questions or lazy:
            future = client.compute(lazy[question])
            kill_a_worker_midway(client, future)
            assert future.result() == expected[question], question
