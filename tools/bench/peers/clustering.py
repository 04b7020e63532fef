"""Peers of float k-means and of the mixture."""
import warnings
from typing import Any, Callable

import faiss
import numpy as np
from sklearn.mixture import GaussianMixture

Run = Callable[[], Any]
Array = np.ndarray

faiss.omp_set_num_threads(1)
warnings.simplefilter("ignore")


def kmeans(data: Array, k: int, updates: int) -> Run:
    """Gives the mean squared distance before the last update."""

    def run() -> float:
        solver = faiss.Kmeans(data.shape[1], k, niter=updates, max_points_per_centroid=len(data))
        return float(solver.train(data)) / len(data)

    return run


def mixture(data: Array, means: Array, variances: Array, updates: int) -> Run:
    """From the given start with even priors. Gives the log-likelihood before the last update."""
    k = len(means)

    def run() -> float:
        model = GaussianMixture(
            k, covariance_type="diag", max_iter=updates, tol=0, init_params="random_from_data",
            weights_init=np.full(k, 1 / k), means_init=means, precisions_init=1 / variances,
        )
        return float(model.fit(data).lower_bound_) * len(data)

    return run
