// Keeps what training needs of each photo, so that the photos themselves can be let go one by one.
import type { Image } from "@vl/core";
import { typeOf } from "@vl/core/authoring";
import { resize } from "@vl/core/image";
import type { Box } from "@vl/hog";
import { pause, runHere, type Steps } from "../work/steps";
import { type CheckedExample, checkExample, type Example } from "./examples";
import { Sample } from "./sample";

type Pixels = Required<Image>;

/** An object with the pixels around it. */
export interface Patch {
  image: Pixels;
  box: Box;
  /** The box in the whole photo. */
  given: Box;
  /** The number of that photo. */
  photo: number;
  /** Whether the object fills it, so that it gives no scene. */
  isCrop: boolean;
}

/** A photo to draw background from. */
export interface Scene {
  image: Pixels;
  boxes: readonly Box[];
  ignore: readonly Box[];
  photo: number;
  /** Whether it is only a part of a photo, which may cut its boxes. */
  isDetail?: boolean;
}

/** A box as it was given. */
export interface Mark {
  box: Box;
  /** Its least distance from its photo's edge. */
  clearance: number;
  name: string;
}

/** The root of an object's area in its patch is at most this: a little more than in any window. */
const PATCH_SIDE = 96;
const MOST_PATCHES = 3000;
/** Photos are reduced to this many pixels, or to up to four times as many if their objects would get too small. */
const SCENE_PIXELS = 1e6;
const LEAST_SCENE_PIXELS = 2.5e5;
const DETAIL_SIDE = 500;
const SCENE_BYTES = 192 * 2 ** 20;

export function sideOf({ width, height }: Box): number {
  return Math.sqrt(width * height);
}

function crop({ data, width, channels }: Pixels, region: Box): Pixels {
  const length = region.width * channels;
  const cut = new (typeOf(data))(length * region.height);
  for (let row = 0; row < region.height; row++) {
    const start = ((region.y + row) * width + region.x) * channels;
    cut.set(data.subarray(start, start + length), row * length);
  }
  return { data: cut, width: region.width, height: region.height, channels };
}

function scaleScene(scene: Scene, scale: number): Scene {
  const image = resize(scene.image, { scale });
  const across = image.width / scene.image.width;
  const down = image.height / scene.image.height;
  const scaled = ({ x, y, width, height }: Box): Box => ({
    x: x * across,
    y: y * down,
    width: width * across,
    height: height * down,
  });
  return {
    image,
    boxes: scene.boxes.map(scaled),
    ignore: scene.ignore.map(scaled),
    photo: scene.photo,
    isDetail: scene.isDetail,
  };
}

function cutPatch({ image: whole, photo }: Scene, box: Box): Omit<Patch, "isCrop"> {
  // Room for the context, for the cells that normalise it, and for a window of another shape.
  const margin = Math.max(0.6 * sideOf(box), 0.3 * Math.max(box.width, box.height));
  const x = Math.max(0, Math.floor(box.x - margin));
  const y = Math.max(0, Math.floor(box.y - margin));
  const width = Math.min(whole.width, Math.ceil(box.x + box.width + margin)) - x;
  const height = Math.min(whole.height, Math.ceil(box.y + box.height + margin)) - y;
  const around = {
    image: crop(whole, { x, y, width, height }),
    boxes: [{ ...box, x: box.x - x, y: box.y - y }],
    ignore: [],
    photo,
  };
  const { image, boxes } = sideOf(box) > PATCH_SIDE ? scaleScene(around, PATCH_SIDE / sideOf(box)) : around;
  return { image, box: boxes[0], given: box, photo };
}

/** A copy of the scene with at most about `pixels`. */
function reduceScene(scene: Scene, pixels: number): Scene {
  const fitting = Math.sqrt(pixels / (scene.image.width * scene.image.height));
  const smallest = scene.boxes.reduce((least, box) => Math.min(least, sideOf(box)), Infinity);
  return scaleScene(scene, Math.min(1, 2 * fitting, Math.max(fitting, 64 / smallest)));
}

/** One of nine parts of a large photo at full size, for the fine texture that its reduced copy loses. */
function detailOf({ image, boxes, ignore, photo }: Scene): Scene {
  const width = Math.min(image.width, DETAIL_SIDE);
  const height = Math.min(image.height, DETAIL_SIDE);
  const x = Math.floor(((image.width - width) * ((photo % 3) + 0.5)) / 3);
  const y = Math.floor(((image.height - height) * ((Math.floor(photo / 3) % 3) + 0.5)) / 3);
  const moved = (box: Box): Box => ({ ...box, x: box.x - x, y: box.y - y });
  return {
    image: crop(image, { x, y, width, height }),
    boxes: boxes.map(moved),
    ignore: ignore.map(moved),
    photo,
    isDetail: true,
  };
}

/**
 * Collects examples for `trainDetector` one at a time, as a user draws them. It keeps reduced
 * copies within a bound on memory, and no reference to what it was given.
 * @example
 * const set = new TrainingSet();
 * for (const { file, boxes } of labels) set.add({ image: await decode(file), boxes });
 * const { detector } = trainDetector(set);
 */
export class TrainingSet {
  readonly marks: Mark[] = [];
  readonly patches: Sample<Patch> = new Sample();
  readonly scenes: Sample<Scene> = new Sample();
  private photos = 0;
  private scenePixels: number = SCENE_PIXELS;
  private sceneBytes = 0;

  /** Adds one photo and its boxes. */
  add(example: Example): void {
    runHere(this.addInSteps(checkExample(example, this.photos)));
  }

  /** @internal `add`, with pauses. */
  *addInSteps({ image, boxes, ignore }: CheckedExample): Steps<void> {
    const scene = { image, boxes, ignore, photo: ++this.photos };
    const isCrop = boxes.some((box) => box.width * box.height > 0.8 * image.width * image.height);
    yield* pause();
    for (const box of boxes) {
      const clearance = Math.min(
        box.x,
        box.y,
        image.width - box.x - box.width,
        image.height - box.y - box.height,
      );
      this.marks.push({ box, clearance, name: box.name });
      this.patches.offer(() => ({ ...cutPatch(scene, box), isCrop }));
      if (this.patches.items.length > MOST_PATCHES) this.patches.thin();
      yield* pause();
    }
    if (isCrop) return;
    yield* this.addScene(scene);
    if (image.width * image.height > 3 * SCENE_PIXELS) yield* this.addScene(detailOf(scene));
  }

  /** When the scenes pass their bound they are all made smaller, and after that fewer. */
  private *addScene(scene: Scene): Steps<void> {
    this.sceneBytes +=
      this.scenes.offer(() => reduceScene(scene, this.scenePixels))?.image.data.byteLength ?? 0;
    while (this.sceneBytes > SCENE_BYTES) {
      const { items } = this.scenes;
      if (this.scenePixels > LEAST_SCENE_PIXELS) {
        this.scenePixels /= 2;
        for (const [index, kept] of items.entries()) {
          items[index] = reduceScene(kept, this.scenePixels);
          yield* pause();
        }
      } else this.scenes.thin();
      this.sceneBytes = items.reduce((sum, { image }) => sum + image.data.byteLength, 0);
    }
  }
}
