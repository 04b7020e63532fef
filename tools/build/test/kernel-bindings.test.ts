import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "@vl/fixtures";
import ts from "typescript";
import { expect, test } from "vitest";
import { bindingsOf } from "../src/kernel-bindings";
import { kernelSignatures } from "../src/kernel-signatures";

const folder = scratchFolder();
const write = (name, text) => {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
};
write("other.ts", "export function add(a: i32, isOdd: bool): f64 {}\nexport function wide(a: v128): void {}");
const entry = write(
  "index.ts",
  `export { add as plus } from "./other";
  function hidden(): void {}
  export function long(a: usize, b: u32, c: f32, d: Job, e: i32, f: bool): Job {}`,
);

function errorsIn(call) {
  const head = "type Arena<T> = { exports: T }; declare const arena: Arena<Exports>;\n";
  const path = write("use.ts", head + bindingsOf(kernelSignatures(entry)) + call);
  const program = ts.createProgram([path], { strict: true, lib: ["lib.es5.d.ts"], types: [] });
  return program.getSemanticDiagnostics().length;
}

test("right calls pass the type check", () => {
  expect(
    errorsIn("arena.exports.plus(1, true); long(arena, { a: 1, b: 1, c: 1, d: 1, e: 1, f: true });"),
  ).toBe(0);
});

test.each([
  "arena.exports.add(1, true)",
  "arena.exports.hidden()",
  "arena.exports.plus(1)",
  "arena.exports.plus(true, 1)",
  "long(arena, { a: 1, b: 1, c: 1, d: 1, f: true })",
  "long(arena, { a: 1, b: 1, c: 1, d: 1, g: 1, f: true })",
])("%s fails it", (call) => expect(errorsIn(call)).toBe(1));

test("an export that JavaScript cannot call is named", () => {
  expect(() => kernelSignatures(write("all.ts", 'export * from "./other";'))).toThrow(
    /wide's a has the type v128/,
  );
});
