import { Random } from "@vl/core";
import { digest, randomVectors, referenceKmeans, referenceTree, rowsOf } from "@vl/fixtures";
import { hikmeans, hikmeansNode } from "@vl/hikmeans";
import { ikmeans } from "@vl/ikmeans";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cases as treeCases } from "../../../packages/hikmeans/test/oracle-cases";
import { cases as flatCases } from "../../../packages/ikmeans/test/oracle-cases";
import { NativeTree, nativeIkmeans, nativeIkmeansAssign } from "../src";
import { expectRecording, mapValues } from "./record";

const between = (min, max) => fc.integer({ min, max });
const methods = fc.constantFrom("lloyd", "elkan", "auto");

test("the flat recording is what VLFeat gives", () =>
  expectRecording(
    "ikmeans",
    mapValues(flatCases, ([data, options]) => {
      const centers = nativeIkmeans(data, options);
      return { centers: digest(centers), assignments: digest(nativeIkmeansAssign(centers, data)) };
    }),
  ));

test("the tree recording is what VLFeat gives", () =>
  expectRecording(
    "hikmeans",
    mapValues(treeCases, ([data, options]) => {
      const tree = new NativeTree(data, options);
      const below = (path) => {
        if (path.length === options.depth) return [];
        const centers = [...tree.centres(path)];
        return [
          ...centers,
          ...Array.from({ length: centers.length / data.cols }, (_, step) => below([...path, step])).flat(),
        ];
      };
      const result = { centers: digest(below([])), paths: digest(tree.assign(data)) };
      tree.free();
      return result;
    }),
  ));

test("flat centres and assignments are VLFeat's, unless a cluster runs empty", () => {
  const property = fc.property(
    between(40, 300),
    between(1, 70),
    between(1, 40),
    between(1, 30),
    methods,
    fc.nat(),
    (rows, cols, k, maxIterations, method, seed) => {
      const data = randomVectors(rows, cols, seed);
      fc.pre(!referenceKmeans(rowsOf(data), k, new Random(seed), maxIterations).ranEmpty);
      const { model, assignments } = ikmeans(data, { k, maxIterations, method, seed });
      expect(model.centers.data).toEqual(nativeIkmeans(data, { k, maxIterations, seed }));
      expect(assignments).toEqual(nativeIkmeansAssign(model.centers.data, data));
    },
  );
  fc.assert(property);
});

test("every node of a tree is VLFeat's, unless a cluster ran empty in it or above it", () => {
  const property = fc.property(
    between(1, 300),
    between(1, 40),
    between(1, 9),
    between(1, 4),
    methods,
    fc.nat(),
    (rows, cols, k, depth, method, seed) => {
      const data = randomVectors(rows, cols, seed);
      const nodes = referenceTree(rowsOf(data), k, depth, new Random(seed));
      const { model, paths } = hikmeans(data, { k, depth, method, seed });
      const tree = new NativeTree(data, { k, depth, seed });
      const theirPaths = tree.assign(data);
      const emptied = nodes.filter(({ ranEmpty }) => ranEmpty);
      for (const { path, rows } of nodes) {
        if (emptied.some((node) => node.path.every((step, level) => path[level] === step))) continue;
        expect(hikmeansNode(model, path).centers.data).toEqual(tree.centres(path));
        for (const row of rows)
          expect(paths.data[row * depth + path.length]).toBe(theirPaths[row * depth + path.length]);
      }
      tree.free();
    },
  );
  fc.assert(property);
});
