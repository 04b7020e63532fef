import { join, relative } from "node:path";
import { imageFiles } from "@vl/node";
import { expect, test } from "vitest";
import { folderOf } from "./files";

const NAMES = ["2.jpg", "10.PNG", "drafts/a.jpg", "trip/drafts/b.jpg", "trip/c.heic"];
const folder = folderOf(
  Object.fromEntries([...NAMES, ".hidden/d.jpg", "notes.txt", "e.cr2"].map((name) => [name, ""])),
);
const list = async (paths, options) =>
  (await imageFiles(paths, options)).map((path) => relative(folder, path));

test("a folder's images come in a file manager's order, once, with a warning about raw files", async () => {
  const warnings = [];
  const found = await list([folder, join(folder, "2.jpg")], {
    onWarning: (message) => warnings.push(message),
  });
  expect(found).toEqual(["2.jpg", "10.PNG", "drafts/a.jpg", "trip/c.heic", "trip/drafts/b.jpg"]);
  expect(warnings).toEqual([expect.stringMatching(/1 file in unsupported formats/)]);
});

test.each([
  ["drafts", ["2.jpg", "10.PNG", "trip/c.heic"]],
  ["trip/drafts/", ["2.jpg", "10.PNG", "drafts/a.jpg", "trip/c.heic"]],
  [["*.jpg", "trip/**"], ["10.PNG"]],
])("exclude: %j", async (exclude, wanted) => {
  expect(await list(folder, { exclude })).toEqual(wanted);
});

test("an empty folder has none, and a missing one is named", async () => {
  expect(await imageFiles(folderOf())).toEqual([]);
  await expect(imageFiles(join(folder, "gone"))).rejects.toThrow(/gone: no such file/);
});
