"""Each function readies a peer's input, and returns the call to time."""
from typing import Any, Callable

import cv2
import numpy as np

Run = Callable[[], Any]
Array = np.ndarray

cv2.setNumThreads(1)


def usac(sets: list[Array], is_fundamental: bool, runs: int) -> Run:
    """OpenCV's seed is fixed, so each run has the matches in another order."""
    shuffled = [np.random.default_rng(run).permutation(matches) for matches in sets for run in range(runs)]
    sides = [(matches[:, :2].copy(), matches[:, 2:4].copy()) for matches in shuffled]
    if is_fundamental:
        return lambda: [cv2.findFundamentalMat(a, b, cv2.USAC_ACCURATE, 1, 0.999, 10000)[0] for a, b in sides]
    return lambda: [cv2.findHomography(a, b, cv2.USAC_ACCURATE, 3, maxIters=10000, confidence=0.999)[0] for a, b in sides]


def sampled(image: Array) -> Array:
    return image.reshape(-1)[::1009]


def resize(image: Array, width: int, height: int) -> Run:
    return lambda: sampled(cv2.resize(image, (width, height), interpolation=cv2.INTER_AREA))


def warp(image: Array, matrix: Array) -> Run:
    return lambda: sampled(cv2.warpPerspective(image, matrix, (image.shape[1], image.shape[0])))


def gray(image: Array) -> Run:
    result = np.empty(image.shape[:2], np.uint8)
    return lambda: sampled(cv2.cvtColor(image, cv2.COLOR_RGB2GRAY, result))


def smooth(image: Array, deviation: float) -> Run:
    result = np.empty_like(image)
    side = 2 * int(np.ceil(3 * deviation)) + 1
    return lambda: sampled(cv2.GaussianBlur(image, (side, side), deviation, result, borderType=cv2.BORDER_REPLICATE))


def integral(image: Array) -> Run:
    result = np.empty((image.shape[0] + 1, image.shape[1] + 1), np.int32)
    return lambda: cv2.integral(image, result).view(np.uint32)[1:, 1:].flat[::1009]


def sift(image: Array) -> Run:
    detector = cv2.SIFT_create()
    return lambda: len(detector.detectAndCompute(image, None)[0])


def mser(image: Array, least: int, most: int) -> Run:
    detector = cv2.MSER_create(5, least, most)
    return lambda: len(detector.detectRegions(image)[0])


def align(moving: Array, fixed: Array) -> Run:
    """SIFT, the brute-force matcher and USAC on copies of at most 1,024 pixels. Gives the number of inliers."""
    detector = cv2.SIFT_create()

    def features(image: Array) -> Any:
        scale = 1024 / max(image.shape[:2])
        small = cv2.resize(image, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA) if scale < 1 else image
        return detector.detectAndCompute(cv2.cvtColor(small, cv2.COLOR_RGB2GRAY), None)

    def run() -> int:
        moving_points, moving_descriptors = features(moving)
        fixed_points, fixed_descriptors = features(fixed)
        pairs = cv2.BFMatcher().knnMatch(moving_descriptors, fixed_descriptors, 2)
        clear = [best for best, second in pairs if best.distance < 0.8 * second.distance]
        if len(clear) < 4:
            return 0
        source = np.float32([moving_points[match.queryIdx].pt for match in clear])
        target = np.float32([fixed_points[match.trainIdx].pt for match in clear])
        _, inliers = cv2.findHomography(source, target, cv2.USAC_ACCURATE, 3)
        return 0 if inliers is None else int(inliers.sum())

    return run
