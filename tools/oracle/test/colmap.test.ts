// Debian's COLMAP takes what `vl colmap` writes.
import { grayPhoto, tileImage } from "@vl/fixtures";
import { expect, test } from "vitest";
import { encoder, shell } from "../../cli/test/shell";

const camera = await grayPhoto("camera.png");
const crop = (left, top) => encoder(tileImage(camera, 300, 240, left, top));

test("features are in stored pixels with centres at halves, and the printed commands verify every pair", async () => {
  const blob = {
    data: Uint8Array.from(
      { length: 8000 },
      (_, at) => 200 * Math.exp(-(((at % 100) - 60) ** 2 + (Math.floor(at / 100) - 30) ** 2) / 50),
    ),
    width: 100,
    height: 80,
    channels: 1,
  };
  const { json, sh, text } = shell({
    "my photos/a b.png": await crop(100, 50).png().toBuffer(),
    "my photos/a_b.png": await crop(120, 60).png().toBuffer(),
    "my photos/more/it's turned.jpg": await crop(110, 90)
      .withMetadata({ orientation: 6 })
      .jpeg({ quality: 95 })
      .toBuffer(),
    "my photos/blob.jpg": await encoder(blob)
      .withMetadata({ orientation: 6 })
      .jpeg({ quality: 100 })
      .toBuffer(),
  });
  const [{ images, commands }] = json("colmap", "my photos", "-o", "the $cene");
  expect(images.map(({ name }) => name).sort()).toEqual([
    "a_b.png",
    "a_b_.png",
    "blob.jpg",
    "more/it's_turned.jpg",
  ]);
  const firstFrames = text("the $cene/features/blob.jpg.txt")
    .split("\n")
    .slice(1, -1)
    .map((line) => line.split(" ", 2).map(Number));
  expect(firstFrames).toContainEqual([expect.closeTo(60.5, 1), expect.closeTo(30.5, 1)]);
  const { status, stdout } = sh(`export QT_QPA_PLATFORM=offscreen; ${commands[0]} && ${commands[1]} &&
    python3 -c 'import sqlite3; print([row[0] > 100 for row in sqlite3.connect("the $cene/database.db").execute("select rows from two_view_geometries")])'`);
  expect([status, stdout.trim().split("\n").at(-1)]).toEqual([0, "[True, True, True]"]);
});

test("photos in formats that COLMAP may not read still get all their matches", async () => {
  const colour = (left) => crop(left, 60).tint("#c84");
  const { json, sh } = shell({
    "in/a.png": await colour(100).toColourspace("rgb16").png().toBuffer(),
    "in/b.png": await crop(104, 60).toColourspace("grey16").png().toBuffer(),
    "in/c.png": await colour(108).png({ palette: true }).toBuffer(),
    "in/d.png": await colour(112).ensureAlpha().png().toBuffer(),
    "in/e.tif": await colour(116).tiff({ compression: "lzw", tile: true }).toBuffer(),
    "in/f.webp": await colour(120).webp({ quality: 95 }).toBuffer(),
    "in/g.jpg": await colour(124).toColourspace("cmyk").jpeg({ quality: 95 }).toBuffer(),
    "in/h.png": await crop(128, 60).toColourspace("b-w").ensureAlpha().png().toBuffer(),
  });
  const [{ commands }] = json("colmap", "in", "-o", "out");
  const { stdout } = sh(`export QT_QPA_PLATFORM=offscreen; ${commands[0]} && ${commands[1]} &&
    python3 -c 'import sqlite3; print(sqlite3.connect("out/database.db").execute("select count(*) from two_view_geometries where rows > 50").fetchone()[0])'`);
  expect(stdout.trim().split("\n").at(-1)).toBe("28");
});
