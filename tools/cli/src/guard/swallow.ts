// In `vl mser --draw *.jpg`, the shell hands the first photo to --draw. This tells that from an earlier output.
import { dirname, extname } from "node:path";
import { byName, formatOf, isNpy, readNpyHeader, statsOf, withBytes } from "@vl/node/internal";
import { readTable } from "../arrays/read";
import { isOwnDrawing } from "../images/stamp";
import { isModel } from "../io/model";
import type { OutputOption } from "../io/output-option";
import { keepMessages } from "../terminal";

function headOf(path: string): Promise<Buffer> {
  return withBytes(path, (reader) => reader.peek(256));
}

/** Whether one pattern could have given these two names in a row, in some locale's order. */
function mayBeGlobbed(first: string, second: string): boolean {
  const isInOrder = first < second || first.localeCompare(second, "en") < 0 || byName(first, second) < 0;
  return isInOrder && (dirname(first) === dirname(second) || extname(first) === extname(second));
}

export interface Suspect {
  option: OutputOption;
  flags: Record<string, unknown>;
  /** Whether the subcommand's inputs are tables rather than images. */
  readsTables: boolean;
  path: string;
  /** The input that follows it on the command line, if one does. */
  next?: string;
}

async function areAlikeArrays({ option, flags, readsTables, path }: Suspect, next: string): Promise<boolean> {
  if (isNpy(await headOf(path))) {
    const a = await withBytes(path, readNpyHeader);
    const b = await withBytes(next, readNpyHeader);
    if (a.type !== b.type || a.shape.length !== b.shape.length) return false;
    if (!readsTables) return true;
  }
  const a = await readTable(path);
  const b = await readTable(next);
  return a.cols === b.cols && !option.isOwn?.(a, flags);
}

async function looksLikeInput(suspect: Suspect): Promise<boolean> {
  const { option, path, next } = suspect;
  const head = await headOf(path);
  const isImage = formatOf(head) !== undefined && !isNpy(head);
  if (option.holds !== "picture" && isImage) return true;
  if (option.holds === "model" && (isModel(head) || isNpy(head))) return isNpy(head);
  if (next === undefined || !mayBeGlobbed(path, next)) return false;
  if (isImage) return !(await isOwnDrawing(path, next));
  if (extname(path).toLowerCase() !== extname(next).toLowerCase()) return false;
  return option.holds === "model" || areAlikeArrays(suspect, next);
}

/** Refuses an output that exists and looks like an input. */
export async function checkNotSwallowed(suspect: Suspect): Promise<void> {
  const { option, path } = suspect;
  const stats = statsOf(path);
  if (!stats?.isFile() || stats.size === 0n) return;
  // What the readers have to say about a file can wait until it is read in earnest.
  keepMessages([]);
  const isInput = await looksLikeInput(suspect).catch(() => false);
  keepMessages(undefined);
  if (isInput)
    throw new Error(
      `${option.long} would replace ${path}, which looks like an input. Give ${option.long} a name of its own, or pass --force`,
    );
}
