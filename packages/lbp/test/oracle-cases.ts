import { grayPhoto, tileImage } from "@vl/fixtures";

const camera = await grayPhoto("camera.png");

export const cases = {
  "whole cells": [tileImage(camera, 24, 16, 200, 100), 8],
  "pixels left over": [tileImage(camera, 27, 13, 240, 160), 5],
};
