"""Exact nearest-neighbour search in faiss and SciPy."""
from typing import Any, Callable

import faiss
import numpy as np
from scipy.spatial import cKDTree
from scipy.spatial.distance import cdist

Run = Callable[[], Any]
Array = np.ndarray

faiss.omp_set_num_threads(1)


def flat(points: Array, queries: Array, k: int) -> Run:
    """Gives squared distances. Making floats and filling the index are not timed."""
    index = faiss.IndexFlatL2(points.shape[1])
    index.add(points.astype(np.float32))
    floats = queries.astype(np.float32)
    return lambda: index.search(floats, k)[0]


def tree(points: Array, queries: Array, k: int) -> Run:
    built = cKDTree(points)
    return lambda: built.query(queries, k)[1]


def pairwise(a: Array, b: Array, step: int) -> Run:
    first, second = a.astype(np.float64), b.astype(np.float64)
    return lambda: cdist(first, second, "sqeuclidean").reshape(-1)[::step]
