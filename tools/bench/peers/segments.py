"""OpenCV's SLIC, from RGB to connected labels."""
from typing import Any, Callable

import cv2
import numpy as np

cv2.setNumThreads(1)


def slic(image: np.ndarray, region_size: int) -> Callable[[], Any]:
    def run() -> np.ndarray:
        superpixels = cv2.ximgproc.createSuperpixelSLIC(cv2.cvtColor(image, cv2.COLOR_RGB2Lab), cv2.ximgproc.SLIC, region_size)
        superpixels.iterate(10)
        superpixels.enforceLabelConnectivity()
        return superpixels.getLabels()

    return run
