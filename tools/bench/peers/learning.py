"""Peers of the classifier and of the detector."""
from typing import Any, Callable

import cv2
import numpy as np
from sklearn.svm import LinearSVC

Run = Callable[[], Any]
Array = np.ndarray

cv2.setNumThreads(1)


def liblinear(data: Array, labels: list[int], tolerance: float) -> Run:
    """The hinge loss at C = 1. Gives each class's weights, with the bias last."""
    doubles, classes = data.astype(np.float64), np.array(labels)

    def run() -> Array:
        model = LinearSVC(loss="hinge", dual=True, tol=tolerance, max_iter=100000, random_state=0).fit(doubles, classes)
        return np.column_stack([model.coef_, model.intercept_])

    return run


def detect(image: Array, cell: int, across: int, down: int, levels: int) -> Run:
    """Slides a window of so many cells, a cell at a time, with weights that find nothing."""
    hog = cv2.HOGDescriptor((across * cell, down * cell), (2 * cell, 2 * cell), (cell, cell), (cell, cell), 9)
    weights = np.random.default_rng(0).normal(0, 0.01, hog.getDescriptorSize() + 1).astype(np.float32)
    weights[-1] = -10
    hog.setSVMDetector(weights)
    return lambda: len(hog.detectMultiScale(image, winStride=(cell, cell), padding=(0, 0), scale=2 ** (1 / levels))[0])
