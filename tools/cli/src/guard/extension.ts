// A file's name must not promise a format that the file will not hold.
import { extname } from "node:path";
import { warn } from "../failure";
import type { OutputOption } from "../io/output-option";

/** Extensions by which other programs choose a reader. Any other, such as .sift or .txt, says nothing. */
const FORMAT_NAME =
  /^\.(np[yz]|[ct]sv|jsonl?|[bfi]vecs|mat|h5|hdf5?|pkl|pickle|pt|onnx|parquet|feather|xlsx?|ods|xml|ya?ml|zip|gz|pdf|svg|html?|png|jpe?g|tiff?|bmp|gif|webp|avif|heic|p[bgp]m|db|sqlite3?|vlm)$/;
/** Scripts may rely on saving a model under these, so they only get a warning. */
const TOLERATED_FOR_MODELS = [".json", ".csv", ".npy"];

export function checkExtension(
  { long, holds, formats }: OutputOption,
  path: string,
  isForced: boolean,
): void {
  const extension = extname(path).toLowerCase();
  if (!formats || formats.includes(extension) || !FORMAT_NAME.test(extension)) return;
  if (isForced || (holds === "model" && TOLERATED_FOR_MODELS.includes(extension))) {
    warn(
      `${path} will hold ${holds === "model" ? "a model in vl's own format" : "another format"}, whatever its name says`,
    );
    return;
  }
  const choice = formats.length > 0 ? `${formats.join(", ")}, or ` : "";
  throw new Error(
    `${long} cannot write the ${extension} format; end the name in ${choice}an extension that names no other format`,
  );
}
