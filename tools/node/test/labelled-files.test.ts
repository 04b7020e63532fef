import { mkdirSync } from "node:fs";
import { join, relative } from "node:path";
import { labelledFiles } from "@vl/node";
import { expect, test } from "vitest";
import { folderOf } from "./files";

const emptyFiles = (...names) => folderOf(Object.fromEntries(names.map((name) => [name, ""])));

async function listed(folder, name = "", split = "train") {
  const warnings = [];
  const files = await labelledFiles(join(folder, name), {
    split,
    onWarning: (message) => warnings.push(message),
  });
  return { files: files.map(({ path, label }) => `${relative(folder, path)} ${label}`), warnings };
}

test("a subfolder is a class, even one called train, and loose photos get a warning", async () => {
  const folder = emptyFiles(
    "bus/a.jpg",
    "train/deep/b.png",
    "@eaDir/c.jpg",
    ".git/d.jpg",
    "loose.jpg",
    "notes.txt",
  );
  expect(await listed(folder)).toEqual({
    files: ["bus/a.jpg bus", "train/deep/b.png train"],
    warnings: [expect.stringMatching(/1 photo beside the class folders, such as loose.jpg/)],
  });
  mkdirSync(join(folder, "empty"));
  await expect(listed(folder)).rejects.toThrow(/the class folder empty has no photos/);
  await expect(listed(folder, "bus")).rejects.toThrow(/it has no subfolders/);
});

test("splits are not classes", async () => {
  const folder = emptyFiles("Train/a/1.jpg", "val/a/2.jpg", "test/a/3.jpg");
  expect(await listed(folder)).toEqual({
    files: ["Train/a/1.jpg a"],
    warnings: [expect.stringContaining("only Train/ is used")],
  });
  expect((await listed(folder, "", "test")).files).toEqual(["test/a/3.jpg a"]);
  await expect(listed(emptyFiles("train/1.jpg", "test/2.jpg"))).rejects.toThrow(
    /train: it has no subfolders/,
  );
});

test.each([
  'p/a.jpg,"oak, red"\np/b.jpg,007\n',
  '\ufeffClass;File Name\r\n"oak, red";p\\a.jpg\r\n007;p/b.jpg\r\n',
  Buffer.from("\ufeffimage\tlabel\np/a.jpg\toak, red\np/b.jpg\t007\n", "utf16le"),
])("table %# keeps its labels as text", async (table) => {
  expect((await listed(folderOf({ "l.csv": table }), "l.csv")).files).toEqual([
    "p/a.jpg oak, red",
    "p/b.jpg 007",
  ]);
});
