import { type Bytes, type ModelFormat, ModelReader, writeModel } from "@vl/core/authoring";
import { decodeGmm, encodeGmm } from "@vl/gmm";
import { decodePca, encodePca } from "@vl/pca";
import { checkClassifier } from "./classify";
import { COLOR_VALUES } from "./color";
import type { Classifier, Codebook } from "./types";

// The descriptors are part of the format: changing how they are made needs a new version.
const FORMAT: ModelFormat = { kind: "classify", version: 1, sizeCount: 8 };
const SHAPE_VALUES = 128;

/** A classifier as one versioned, checksummed buffer. */
export function encodeClassifier(classifier: Classifier): Uint8Array<ArrayBuffer> {
  checkClassifier(classifier);
  const { labels, shape, color, weights } = classifier;
  const codebooks = [shape, color].flatMap(({ projection, mixture }) => [
    encodePca(projection),
    encodeGmm(mixture),
  ]);
  const parts = [new TextEncoder().encode(JSON.stringify(labels)), ...codebooks];
  const sizes = [
    labels.length,
    weights.data.length / labels.length,
    Number(classifier.mirror === true),
    ...parts.map(({ length }) => length),
  ];
  return writeModel(FORMAT, sizes, [...parts, weights.data]);
}

function fits({ projection: { axes }, mixture }: Codebook, values: number): boolean {
  return axes.cols === values && axes.rows === mixture.means.cols && axes.rows >= 2;
}

/** Opens what `encodeClassifier` or `vl classify train` wrote, or throws `INVALID_FILE`. Leave `bytes` unchanged afterwards. */
export function decodeClassifier(bytes: Bytes): Classifier {
  const reader = new ModelReader(FORMAT, bytes);
  const [rows, cols, mirrors, ...lengths] = reader.sizes;
  const [text, shapeAxes, shapeModes, colorAxes, colorModes] = lengths.map((length) =>
    reader.array(Uint8Array, length),
  );
  const weights = { data: reader.array(Float32Array, rows * cols), rows, cols };
  reader.finish();
  const shape = { projection: decodePca(shapeAxes), mixture: decodeGmm(shapeModes) };
  const color = { projection: decodePca(colorAxes), mixture: decodeGmm(colorModes) };
  if (!fits(shape, SHAPE_VALUES) || !fits(color, COLOR_VALUES) || !weights.data.every(Number.isFinite))
    reader.refuse("its parts do not fit each other");
  const classifier = {
    labels: reader.check(() => JSON.parse(new TextDecoder().decode(text))),
    shape,
    color,
    mirror: mirrors > 0,
    weights,
  };
  reader.check(() => checkClassifier(classifier));
  return classifier;
}
