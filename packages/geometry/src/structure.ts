// Compares images by their structure: where the edges are and which way they run, whatever their contrast.
// The kernel works on fields, whose points are 2 × 2 pixels. Everything here is in pixels.
import type { Image, Matrix } from "@vl/core";
import { gatherRows } from "@vl/core/authoring";
import { describePlaces, type StructureKernelArena, structureKernel } from "./generated/kernel";

type Gray = Image<Uint8Array>;

/** The pixels at which `x` times their column, plus `y` times their row, plus `offset`, is not negative. */
export interface HalfPlane {
  x: number;
  y: number;
  offset: number;
}

/** Where to take descriptors, and their size and rotation. */
export interface StructureGrid {
  /** Pixels between descriptors. Even. */
  step: number;
  scale: number;
  angle: number;
}

/** How a square of 48 pixels of the first image fits the second, at shifts of up to 12 pixels. */
export interface Template {
  /** Its centre. */
  x: number;
  y: number;
  /** The shift with the highest correlation, and that correlation. */
  shiftX: number;
  shiftY: number;
  peak: number;
  /** The highest correlation 6 pixels or more from the peak. */
  rival: number;
  /** The highest within 2 pixels of no shift. */
  unshifted: number;
  /** How much structure each image has there. A flat area has 0, and sharp detail about 0.5. */
  firstEnergy: number;
  secondEnergy: number;
}

// The blur and the gradient spoil this many points at an image's edge.
const EDGE_POINTS = 2;
const CELL_POINTS = 8;
const TEMPLATE_VALUES = 7;
const DESCRIPTOR_BYTES = 128;
const SAMPLE_POINTS = 4;
const LEAST_STRENGTH = 0.15;

/** The first point and the end of each of a field's rows, inside all the half-planes. */
function spansOf({ width, height }: Gray, region: HalfPlane[]): Int32Array {
  const spans = new Int32Array(2 * (height >> 1));
  for (let row = EDGE_POINTS; row < (height >> 1) - EDGE_POINTS; row++) {
    let first = EDGE_POINTS;
    let last = (width >> 1) - EDGE_POINTS - 1;
    for (const { x, y, offset } of region) {
      const atFirstPoint = 0.5 * x + (2 * row + 0.5) * y + offset;
      const crossing = -atFirstPoint / (2 * x);
      if (x > 0) first = Math.max(first, Math.ceil(crossing));
      else if (x < 0) last = Math.min(last, Math.floor(crossing));
      else if (!(atFirstPoint >= 0)) last = -1;
    }
    if (first <= last) spans.set([first, last + 1], 2 * row);
  }
  return spans;
}

function putField(arena: StructureKernelArena, image: Gray, spans: number, isCoarse: boolean): number {
  return arena.exports.newField(arena.put(image.data), image.width, image.height, spans, isCoarse);
}

/** The templates of two images of one size, 16 pixels apart, whose centres lie in the convex `region`. */
export function compareStructure(first: Gray, second: Gray, region: HalfPlane[]): Template[] {
  const across = Math.floor((first.width >> 1) / CELL_POINTS);
  const down = Math.floor((first.height >> 1) / CELL_POINTS);
  const spans = spansOf(first, region);
  return structureKernel.run(`Comparing ${first.width} × ${first.height} pixels`, (arena) => {
    const spansAt = arena.put(spans);
    const firstField = putField(arena, first, spansAt, false);
    const firstPacked = arena.exports.packField(firstField, spansAt);
    const secondPacked = arena.exports.packField(putField(arena, second, spansAt, false), spansAt);
    const results = arena.reserve(4 * TEMPLATE_VALUES * across * down);
    arena.exports.correlateFields(firstField, firstPacked, secondPacked, results);
    const values = arena.view(Float32Array, results, TEMPLATE_VALUES * across * down);
    const templates: Template[] = [];
    for (let cell = 0; cell < across * down; cell++) {
      const column = ((cell % across) + 0.5) * CELL_POINTS;
      const row = (Math.floor(cell / across) + 0.5) * CELL_POINTS;
      if (column < spans[2 * row] || column >= spans[2 * row + 1]) continue;
      const at = cell * TEMPLATE_VALUES;
      templates.push({
        x: 2 * column - 0.5,
        y: 2 * row - 0.5,
        shiftX: 2 * values[at],
        shiftY: 2 * values[at + 1],
        peak: values[at + 2],
        rival: values[at + 3],
        unshifted: values[at + 4],
        firstEnergy: values[at + 5],
        secondEnergy: values[at + 6],
      });
    }
    return templates;
  });
}

function placesOn({ width, height }: Gray, step: number): Int32Array {
  const places: number[] = [];
  for (let y = CELL_POINTS; y < (height >> 1) - CELL_POINTS; y += step / 2)
    for (let x = CELL_POINTS; x < (width >> 1) - CELL_POINTS; x += step / 2) places.push(x, y);
  return Int32Array.from(places);
}

/** For each grid, descriptors of squares of 64 pixels times its scale, and their centres. Flat ones are left out. */
export function describeStructure(
  image: Gray,
  grids: StructureGrid[],
): { frames: Matrix<Float64Array>; descriptors: Matrix<Uint8Array> }[] {
  return structureKernel.run(`Describing ${image.width} × ${image.height} pixels`, (arena) => {
    const field = putField(arena, image, arena.put(spansOf(image, [])), true);
    const directions = arena.exports.edgeDirections(field);
    return grids.map(({ step, scale, angle }) => {
      const all = placesOn(image, step);
      const count = all.length / 2;
      const places = arena.put(all);
      const descriptors = arena.reserve(count * DESCRIPTOR_BYTES);
      const strengths = arena.reserve(4 * count);
      // Engines differ in the last bit, which the kernel's float32 hides.
      const stepX = SAMPLE_POINTS * scale * Math.cos(angle);
      const stepY = SAMPLE_POINTS * scale * Math.sin(angle);
      describePlaces(arena, { field, directions, places, count, stepX, stepY, descriptors, strengths });
      const strength = arena.view(Float32Array, strengths, count);
      const rows = [...strength.keys()].filter((row) => strength[row] >= LEAST_STRENGTH);
      const centres = Float64Array.from(
        rows.flatMap((row) => [2 * all[2 * row] + 0.5, 2 * all[2 * row + 1] + 0.5]),
      );
      const bytes = {
        data: arena.view(Uint8Array, descriptors, count * DESCRIPTOR_BYTES),
        rows: count,
        cols: DESCRIPTOR_BYTES,
      };
      const kept = {
        frames: { data: centres, rows: rows.length, cols: 2 },
        descriptors: gatherRows(bytes, rows),
      };
      arena.release(places);
      return kept;
    });
  });
}
