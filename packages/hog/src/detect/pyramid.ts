// An image in the kernel, at its own size and halved again and again.
import type { Image, Samples } from "@vl/core";
import { checkSamples, robustRange } from "@vl/core/authoring";
import { type DetectKernelArena, describeView } from "../generated/kernel";
import { putSlopes } from "../slopes";
import { ORIENTATIONS } from "./detector";

/** Features are rounded to multiples of one over this, which makes the largest 255. */
export const HOG_WINDOW_SCALE = 600;
/** Cells this far inside a view are the same as in any larger view. */
export const RIM = 2;
const BAND_PIXELS = 32768;
const PLANE_SLACK = 16;

interface Octave {
  planes: number[];
  width: number;
  height: number;
}

/** A grid of cells over the image. Its pixels measure `stepX` × `stepY` of the image's; a negative step mirrors. */
export interface View {
  /** The corner that it starts from. */
  x: number;
  y: number;
  stepX: number;
  stepY: number;
  across: number;
  down: number;
}

/** HOG ignores brightness and contrast, so deeper samples may be stretched over the range of a byte. */
function byteMapping({ data, width, channels }: Required<Image>): { low: number; factor: number } {
  if (data.BYTES_PER_ELEMENT > 2) checkColours(data, width, channels);
  const { black, white } = robustRange(data, channels);
  return { low: black, factor: white > black ? 255 / (white - black) : 0 };
}

function checkColours(data: Samples, width: number, channels: number): void {
  const colours = channels < 3 ? 1 : 3;
  for (let pixel = 0; pixel < data.length; pixel += channels) {
    for (let at = pixel; at < pixel + colours; at++)
      if (!(Math.abs(data[at]) <= 1e300)) checkSamples("image.data", data, width, 1e300, channels);
  }
}

export class Pyramid {
  private readonly arena: DetectKernelArena;
  private readonly cellSize: number;
  private readonly slopes: number;
  private readonly octaves: Octave[] = [];

  /** `largestStep` is that of the coarsest view to come. */
  constructor(arena: DetectKernelArena, image: Required<Image>, cellSize: number, largestStep: number) {
    this.arena = arena;
    this.cellSize = cellSize;
    this.slopes = putSlopes(arena, ORIENTATIONS);
    let last = this.addOctave(image.channels < 3 ? 1 : 3, image.width, image.height);
    this.split(image, last.planes);
    for (let step = 2; step <= largestStep && Math.min(last.width, last.height) > 1; step *= 2) {
      const { planes, width, height } = last;
      last = this.addOctave(planes.length, width >> 1, height >> 1);
      for (const [colour, plane] of planes.entries())
        arena.exports.halvePlane(plane, width, height, last.planes[colour]);
    }
  }

  private addOctave(colours: number, width: number, height: number): Octave {
    const planes = Array.from({ length: colours }, () => this.arena.reserve(width * height + PLANE_SLACK));
    this.octaves.push({ planes, width, height });
    return { planes, width, height };
  }

  private split(image: Required<Image>, planes: number[]): void {
    const { arena } = this;
    const { data, channels } = image;
    const mapping = data.BYTES_PER_ELEMENT > 1 && byteMapping(image);
    const band = arena.reserve(BAND_PIXELS * channels);
    for (let first = 0; first * channels < data.length; first += BAND_PIXELS) {
      const samples: Samples = data.subarray(first * channels, (first + BAND_PIXELS) * channels);
      const bytes = arena.view(Uint8Array, band, samples.length);
      if (!mapping) bytes.set(samples);
      else
        for (let at = 0; at < bytes.length; at++)
          bytes[at] = Math.min(255, Math.max(0, (samples[at] - mapping.low) * mapping.factor + 0.5));
      for (const [colour, plane] of planes.entries())
        arena.exports.splitChannel(band + colour, channels, samples.length / channels, plane + first);
    }
    arena.release(band);
  }

  /** Reserves the view's features, as float planes, and returns their address. */
  describe({ x, y, stepX, stepY, across, down }: View): number {
    const { arena, cellSize, slopes, octaves } = this;
    const wanted = Math.floor(Math.log2(Math.max(Math.abs(stepX), stepY)) + 1e-9);
    const index = Math.max(0, Math.min(wanted, octaves.length - 1));
    const { planes, width, height } = octaves[index];
    const axis = (start: number, step: number, cells: number, size: number): number =>
      arena.exports.newAxis((start + step / 2) / 2 ** index - 0.5, step / 2 ** index, cells * cellSize, size);
    return describeView(arena, {
      planes: arena.put(Uint32Array.from(planes)),
      colours: planes.length,
      across: axis(x, stepX, across, width),
      down: axis(y, stepY, down, height),
      cellSize,
      slopes,
    });
  }
}
