import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { encodePgm } from "@vl/core/pgm";
import { noiseImage, photo, randomVectors, tileImage } from "@vl/fixtures";
import { decodeIkmeans } from "@vl/ikmeans";
import sharp from "sharp";
import { expect, test } from "vitest";
import { encoder, npyFile, shell, VL } from "./shell";

const cat = await photo("chelsea.png");
const crop = (left) => encoder(tileImage(cat, 90, 70, left, 90));
const photos = { "a.jpg": await crop(100).jpeg().toBuffer(), "b.jpg": await crop(101).jpeg().toBuffer() };
const arrays = Object.fromEntries(
  ["a", "b"].map((name, seed) => [
    `${name}.npy`,
    npyFile("|u1", false, "30, 4", randomVectors(30, 4, seed).data),
  ]),
);
const tables = { "a.csv": "1,2\n3,4\n5,6", "b.csv": "7,8\n9,1\n2,3" };

test.each([
  ["vl mser --draw *.jpg", "a.jpg"],
  ["vl sift -o *.jpg", "a.jpg"],
  ["vl ikmeans train -k 2 -o *.npy", "a.npy"],
  ["vl ikmeans train -k 2 --centers *.npy", "a.npy"],
  ["vl aib -o *.csv", "a.csv"],
  ["vl hog --cell-size 3 -o *.npy", "a.npy"],
  ["vl kdtree build a.csv -o f.vlm; vl kdtree query f.vlm -k 1 -o *.csv", "a.csv"],
])("%s is refused unless it is forced", (line, victim) => {
  const files = { ...photos, ...arrays, ...tables };
  const { sh, bytes } = shell(files);
  expect(sh(line)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(`replace ${victim}, which looks like an input.*--force`),
  });
  expect(bytes(victim)).toEqual(Buffer.from(files[victim]));
  expect(sh(`${line} --force`).status).toBe(0);
  expect(bytes(victim)).not.toEqual(Buffer.from(files[victim]));
});

test("a script writes over its own earlier outputs", { tags: ["slow"] }, () => {
  const script = `vl mser --draw 0.jpg a.jpg && vl mser --draw %-out.jpg . && vl ikmeans train -k 2 -o 0.vlm a.npy &&
    vl ikmeans train -k 2 --centers 0.npy a.npy && vl ikmeans assign 0.vlm -o 1.npy a.npy`;
  const { sh, list } = shell({ ...photos, ...arrays });
  expect(sh(script).status).toBe(0);
  const before = list();
  expect([sh(script).status, list()]).toEqual([0, before]);
});

test("and over a drawing that has no stamp", async () => {
  const { vl, bytes } = shell({ "b.png": await crop(100).png().toBuffer() });
  vl("mser", "b.png", "--draw", "a.png");
  const again = shell({ "a.png": await sharp(bytes("a.png")).png().toBuffer(), "b.png": bytes("b.png") });
  expect(again.vl("mser", "--draw", "a.png", "b.png").status).toBe(0);
});

test("descriptors are written to as they are, and stdout then carries nothing else", () => {
  const { sh, text, bytes } = shell({
    ...photos,
    ...arrays,
    log: "old\n",
    "noise.pgm": encodePgm(noiseImage(300, 300, 1)),
  });
  const { stderr } = sh(
    "vl mser a.jpg --frames >&2; vl mser a.jpg --frames=/dev/stdout >> log; vl mser a.jpg --frames=/dev/fd/3 3>> log; vl mser -v a.jpg --frames=- >> log",
  );
  expect(text("log")).toBe(`old\n${text("a.frame").repeat(3)}`);
  expect(stderr).toMatch(/wrote to stdout/);
  expect(sh("vl mser noise.pgm --frames=/dev/stdout | head -1")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^[-\d. ]+\n$/),
  });
  sh("vl ikmeans train a.npy -k 2 -o - | cat > piped");
  expect(decodeIkmeans(bytes("piped")).centers.rows).toBe(2);
});

test("links are followed, and a read-only file is kept", () => {
  const { sh, text } = shell({ ...photos, "real/keep": "old" });
  sh("ln -s real linked; ln -s real/new dangling; chmod 444 real/keep");
  expect(sh("vl mser a.jpg --frames=real/x --seeds=linked/x").stderr).toMatch(/two outputs have this name/);
  expect([sh("vl mser a.jpg --frames=real/keep").stderr, text("real/keep")]).toEqual([
    expect.stringMatching(/read-only/),
    "old",
  ]);
  expect(sh("vl mser a.jpg --frames=dangling && test -L dangling && test -s real/new").status).toBe(0);
});

test.runIf(existsSync("/dev/full")).each(["--json > /dev/full", "> /dev/full", "--frames=/dev/full"])(
  "a full disk, with %s, gets one line",
  (end) => {
    expect(shell(photos).sh(`vl mser a.jpg ${end}`)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^vl: .*no space left on device\n$/),
    });
  },
);

test.each(["SIGINT", "SIGTERM"])("%s in the middle of a write leaves nothing behind", async (signal) => {
  const { cwd, list } = shell({ "a.pgm": encodePgm(noiseImage(700, 700, 1)) });
  const child = spawn(process.execPath, [VL, "dsift", "a.pgm", "-o", "a.csv"], { cwd });
  await expect.poll(() => list().length, { interval: 5 }).toBe(2);
  child.kill(signal);
  expect([await once(child, "exit"), list()]).toEqual([[null, signal], ["a.pgm"]]);
});

test.each([
  "sift a.png -o x.npz",
  "sift a.png --gss=%.PNG",
  "sift a.png --meta=x.npy",
  "mser a.png --frames=x.mat",
  "aib a.csv -o x.npz",
])("vl %s is refused, since the file would not hold that format", (command) => {
  const { vl, list } = shell();
  const { status, stderr } = vl(...command.split(" "));
  expect([status, stderr, list()]).toEqual([1, expect.stringContaining("cannot write the ."), []]);
});
