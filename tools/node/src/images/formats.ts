// Tells a file's format from its first bytes.

import { isNpy } from "../arrays/npy";
import { invalidFile, pastLimit } from "../faults";

export type Format = "jpeg" | "common" | "tiff" | "heic" | "bmp" | "netpbm" | "npy";

/** The names that count as images in a folder. */
export const IMAGE_NAME: RegExp = /\.(png|jpe?g|jpe|jfif|webp|tiff?|hei[cf]|hif|avif|gif|bmp|p[bgpn]m)$/i;
const RAW_NAME = /\.(dng|cr[23w]|nef|nrw|arw|sr[f2]|orf|rw2|raf|pef|srw|3fr|iiq|x3f)$/i;
export const UNREAD_IMAGE_NAME: RegExp = new RegExp(
  `${RAW_NAME.source}|\\.(jxl|jp2|j2k|psd|exr|hdr|dcm|fits?|pfm|pam|tga)$`,
  "i",
);

export const MAX_PIXELS: number = 16383 ** 2;
export const RAW_FILE =
  "it is a camera's raw file, which is unsupported; develop it first, as with darktable or dcraw, and save it as TIFF or JPEG";

const SIGNATURES: [RegExp, Format][] = [
  [/^\xff\xd8\xff/, "jpeg"],
  [/^(\x89PNG|GIF8[79]a|RIFF....WEBP|....ftypavi[fs]|....ftypm[is]f1.{4,20}avif)/s, "common"],
  [/^(II[*+]\0|MM\0[*+])/, "tiff"],
  [/^....ftyp(hei[cxms]|hev[cx]|m[is]f1)/s, "heic"],
  [/^BM.{13}\0\0\0/s, "bmp"],
  [/^P[1-6][\s#]/, "netpbm"],
];
const RAW_SIGNATURE = /^(IIR[OS]|IIU\0|FUJIFILMCCD|II\*\0....CR|....ftypcrx |II....HEAPCCDR|FOVb)/s;
const UNSUPPORTED: [RegExp, string][] = [
  [/^(\xff\n|....JXL )/s, "JPEG XL"],
  [/^(\xffO\xffQ|....jP {2})/s, "JPEG 2000"],
  [/^8BPS/, "Photoshop's format"],
  [/^%PDF/, "PDF"],
  [/^v\/1/, "OpenEXR"],
  [/^#\?R(ADIANCE|GBE)/, "Radiance HDR"],
  [/^.{128}DICM/s, "DICOM"],
  [/^SIMPLE {2}=/, "FITS"],
  [/^P[7Ff]\s/, "PAM or PFM"],
  [/^qoif/, "QOI"],
  [/^(.{344}n[+i]1\0|NRRD)/s, "NIfTI or NRRD"],
  [/^....ftyp/s, "video"],
];

export function formatOf(head: Buffer): Format | undefined {
  const text = head.toString("latin1", 0, 64);
  return isNpy(head) ? "npy" : SIGNATURES.find(([signature]) => signature.test(text))?.[1];
}

export function unsupported(what: string, remedy = "convert it to PNG or TIFF, as with ImageMagick"): never {
  throw invalidFile(`${what} is unsupported; ${remedy}`);
}

export function damaged(cause: unknown): never {
  const text = String(Object(cause).message ?? cause)
    .trim()
    .split("\n")[0];
  throw invalidFile(`the image is truncated or damaged (${text.replace(/:\s*$/, "")})`);
}

export function checkPixels(width: number, height: number): void {
  if (width * height > MAX_PIXELS)
    throw pastLimit("the image has more than 16383 × 16383 pixels, which is the limit");
}

/** Names a format that is known and not read. */
export function checkSupported(path: string, head: Buffer): void {
  const text = head.toString("latin1", 0, 512);
  const format = formatOf(head);
  if (RAW_SIGNATURE.test(text) || (RAW_NAME.test(path) && (format ?? "tiff") === "tiff"))
    throw invalidFile(RAW_FILE);
  const name = format ? undefined : UNSUPPORTED.find(([signature]) => signature.test(text))?.[1];
  if (name) unsupported(name);
}
