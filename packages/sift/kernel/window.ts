// The square of pixels around a frame, and a Gaussian over it.
import { powerOfTwoPlus } from "@vl/core/kernel/exp";
import { Frame, Level } from "./level";

/** Inclusive pixel ranges, which may be empty. */
@unmanaged
export class Window {
  left: i32;
  right: i32;
  top: i32;
  bottom: i32;
}

const WINDOW: usize = memory.data(offsetof<Window>());

function anchorOf(position: f64): f64 {
  return trunc(position + 0.5);
}

export function isInside(level: Level, frame: Frame): bool {
  const x = anchorOf(frame.x);
  const y = anchorOf(frame.y);
  return x >= 0 && y >= 0 && x < <f64>level.width && y < <f64>level.height;
}

function tabulateGaussian(weights: usize, first: i32, last: i32, centre: f64, deviation: f64): void {
  const factor = f32x4.splat(<f32>max(-1e30, -Math.LOG2E / (2 * deviation * deviation)));
  let offsets = f32x4.add(f32x4.splat(<f32>(<f64>first - centre)), f32x4(0, 1, 2, 3));
  for (let at = weights; at <= weights + (last - first) * 4 && last >= first; at += 16) {
    v128.store(at, powerOfTwoPlus(f32x4.mul(f32x4.mul(offsets, offsets), factor), f32x4.splat(0)));
    offsets = f32x4.add(offsets, f32x4.splat(4));
  }
}

/** The pixels within `radius` of a frame that is inside, and `border` from the edge. Readies the level's weights. */
export function openWindow(level: Level, frame: Frame, radius: f64, border: f64, deviation: f64): Window {
  const window = changetype<Window>(WINDOW);
  window.left = <i32>max(anchorOf(frame.x) - radius, border);
  window.right = <i32>min(anchorOf(frame.x) + radius, <f64>level.width - 1 - border);
  window.top = <i32>max(anchorOf(frame.y) - radius, border);
  window.bottom = <i32>min(anchorOf(frame.y) + radius, <f64>level.height - 1 - border);
  tabulateGaussian(level.columnWeights, window.left, window.right, frame.x, deviation);
  tabulateGaussian(level.rowWeights, window.top, window.bottom, frame.y, deviation);
  return window;
}
