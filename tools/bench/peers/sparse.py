"""TF-IDF search as one would write it with SciPy."""
from typing import Any, Callable

import numpy as np
from scipy.sparse import csr_matrix, diags


def scoring(images: np.ndarray, queries: np.ndarray, vocabulary: int) -> Callable[[], Any]:
    """A row of `images` or `queries` is its words. It picks only the best image, which is the least that a search can do."""
    count, length = images.shape
    starts = np.arange(0, images.size + 1, length)
    counts = csr_matrix((np.ones(images.size, np.float32), images.ravel().astype(np.int32), starts), (count, vocabulary))
    counts.sum_duplicates()
    rarity = np.log((count + 1) / np.maximum(1, np.bincount(counts.indices, minlength=vocabulary))).astype(np.float32)
    counts.data = np.sqrt(counts.data) * rarity[counts.indices]
    columns = (diags(1 / np.sqrt(np.add.reduceat(counts.data**2, counts.indptr[:-1]))) @ counts).tocsc()

    def answer(query: np.ndarray) -> int:
        words, repeats = np.unique(query, return_counts=True)
        scores = columns[:, words] @ (np.sqrt(repeats, dtype=np.float32) * rarity[words])
        return int(scores.argmax())

    return lambda: [answer(query) for query in queries]
