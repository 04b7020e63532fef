// The medoid variant: each pixel links to the one nearest its window's weighted mean.
import { reserveZeroBytes } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";
import { tabulatePowers } from "./exp";
import { cellOf, Field } from "./field";
import { FIRST_CHANNEL, SUM_X, SUM_Y, sumsBytes, sumsOf, sumWindows, WEIGHT } from "./window-sums";

/** Far more than a score's relative rounding error. */
const SLACK: f64 = 1e-12;

function sumAt(field: Field, sums: usize, index: usize): f64 {
  return get<f64>(sums, index * field.stride);
}

/** 2 f·m − ρ |f|², for the features f of a pixel and a window's sums m and weight ρ. It is ρ (|mean|² − distance²). */
function scoreOf(field: Field, sums: usize, x: i32, y: i32): f64 {
  let dot = <f64>y * sumAt(field, sums, SUM_Y) + <f64>x * sumAt(field, sums, SUM_X);
  let square = <f64>y * y + <f64>x * x;
  for (let channel: usize = 0; channel < field.channels; channel++) {
    const value = get<f64>(field.values, channel * field.planeCells + cellOf(field, x, y));
    dot += value * sumAt(field, sums, FIRST_CHANNEL + channel);
    square += value * value;
  }
  return dot + dot - sumAt(field, sums, WEIGHT) * square;
}

function linkPixel(field: Field, sums: usize, x: i32, y: i32, parents: usize, scores: usize): void {
  const density = sumAt(field, sums, WEIGHT);
  const meanX = sumAt(field, sums, SUM_X) / density;
  const meanY = sumAt(field, sums, SUM_Y) / density;
  let meanSquare: f64 = 0;
  for (let index = SUM_Y; index < FIRST_CHANNEL + field.channels; index++)
    meanSquare += sumAt(field, sums, index) * sumAt(field, sums, index);
  const ceiling = (meanSquare / (density * density) + 1) * (1 + SLACK) - 1;
  const likely = max(
    scoreOf(field, sums, x, y),
    scoreOf(field, sums, <i32>(meanX + 0.5), <i32>(meanY + 0.5)),
  );
  // A pixel that lies further from the mean than this cannot beat those two, whatever its colour.
  let room = ceiling - likely / density;
  let best: f64 = 0;
  let chosen = y * field.width + x;
  const top = max(0, y - field.reachY);
  const bottom = min(field.height - 1, y + field.reachY);
  for (let column = max(0, x - field.reachX); column <= min(field.width - 1, x + field.reachX); column++) {
    const across = (<f64>column - meanX) * (<f64>column - meanX);
    for (let row = top; row <= bottom && across <= room; row++) {
      if (across + (<f64>row - meanY) * (<f64>row - meanY) > room) continue;
      const score = scoreOf(field, sums, column, row);
      if (score <= best) continue;
      best = score;
      chosen = row * field.width + column;
      if (score > likely) room = ceiling - score / density;
    }
  }
  set<f64>(field.density, cellOf(field, x, y), density);
  set<f64>(scores, y * field.width + x, best);
  set<i32>(parents, y * field.width + x, chosen);
}

export function linkMedoids(field: Field, parents: usize, scores: usize): void {
  tabulatePowers();
  const ring = reserveZeroBytes(<f64>sumsBytes(field) * <f64>(field.reachY + 1));
  const table = reserveZeroBytes(<f64>field.stride * 8 * <f64>(2 * field.reachX + 1));
  for (let y = 0; y < field.height; y++) {
    sumWindows(field, ring, table, y);
    const sums = sumsOf(field, ring, y);
    for (let x = 0; x < field.width; x++) linkPixel(field, sums + x * 8, x, y, parents, scores);
    memory.fill(sums, 0, sumsBytes(field));
  }
}
