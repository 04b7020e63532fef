import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { invalidFile, pastLimit } from "../faults";
import { onDisk } from "./names";

/** The longest typed array of bytes that Node 20 has. */
export const MAX_BYTES: number = 2 ** 32;
export const CHUNK_BYTES: number = 2 ** 20;

/** A file's path, or its bytes. */
export type Source = string | Uint8Array;

/** Reads a stream once, from its start, so that pipes and compressed files work as files do. */
export class ByteReader {
  /** How many bytes there are in all, if that is known. */
  readonly size: number | undefined;
  position = 0;
  private readonly stream: Readable;
  private readonly source: AsyncIterator<Buffer>;
  private waiting: Buffer = Buffer.alloc(0);

  constructor(stream: Readable, size?: number) {
    this.stream = stream;
    this.source = stream[Symbol.asyncIterator]();
    this.size = size;
  }

  /** The next `count` bytes, or as many as are left, which stay unread. */
  async peek(count: number): Promise<Buffer> {
    const parts = this.waiting.length > 0 ? [this.waiting] : [];
    for (let length = this.waiting.length; length < count; ) {
      const { done, value } = await this.source.next();
      if (done) break;
      parts.push(value);
      length += value.length;
    }
    this.waiting = parts.length === 1 ? parts[0] : Buffer.concat(parts);
    return this.waiting.subarray(0, count);
  }

  async read(count: number): Promise<Buffer> {
    const bytes = await this.peek(count);
    this.waiting = this.waiting.subarray(bytes.length);
    this.position += bytes.length;
    return bytes;
  }

  /** What is left, or its next `limit` bytes, as it comes. */
  async *chunks(limit: number = Infinity): AsyncGenerator<Buffer> {
    for (let left = limit; left > 0 && (await this.peek(1)).length > 0; ) {
      const chunk = await this.read(Math.min(left, this.waiting.length));
      left -= chunk.length;
      yield chunk;
    }
  }

  /** Returns how many bytes there were for `target`. */
  async fill(target: Uint8Array): Promise<number> {
    let filled = 0;
    for await (const chunk of this.chunks(target.length)) {
      target.set(chunk, filled);
      filled += chunk.length;
    }
    return filled;
  }

  /** All that is left, in a buffer of its own. */
  async rest(): Promise<Buffer<ArrayBuffer>> {
    const refuse = (): never => {
      throw pastLimit("it is larger than 4 GiB, which is the limit");
    };
    if (this.size !== undefined) {
      if (this.size - this.position > MAX_BYTES) refuse();
      const whole = Buffer.alloc(this.size - this.position);
      return whole.subarray(0, await this.fill(whole));
    }
    const parts: Buffer[] = [];
    for await (const chunk of this.chunks()) {
      if (this.position > MAX_BYTES) refuse();
      parts.push(chunk);
    }
    return Buffer.from(new Uint8Array(Buffer.concat(parts)).buffer);
  }

  close(): void {
    this.stream.destroy();
  }
}

async function* gunzipped(packed: ByteReader): AsyncGenerator<Buffer> {
  try {
    yield* pipeline(packed.chunks(), createGunzip({ chunkSize: CHUNK_BYTES / 4 }), () => {});
  } catch (error) {
    throw invalidFile(`the gzip file is truncated or damaged (${(error as Error).message})`);
  }
}

async function open(source: Source): Promise<ByteReader> {
  if (typeof source !== "string") {
    const bytes = Buffer.from(source.buffer, source.byteOffset, source.length);
    return new ByteReader(Readable.from([bytes]), bytes.length);
  }
  const stats = await stat(onDisk(source));
  const stream = createReadStream(onDisk(source), { highWaterMark: CHUNK_BYTES });
  return new ByteReader(stream, stats.isFile() ? stats.size : undefined);
}

/** A stream is checked when it ends, which a reader that stops at its last byte would never learn. */
export async function withChecksum<T>(
  reader: ByteReader,
  use: (reader: ByteReader) => Promise<T>,
): Promise<T> {
  const result = await use(reader);
  await reader.peek(1);
  return result;
}

/** Gives `use` the bytes of a file, unpacked if it is gzip. */
export async function withBytes<T>(source: Source, use: (reader: ByteReader) => Promise<T>): Promise<T> {
  const file = await open(source);
  try {
    const isGzip = (await file.peek(3)).toString("hex") === "1f8b08";
    return await (isGzip ? withChecksum(new ByteReader(Readable.from(gunzipped(file))), use) : use(file));
  } finally {
    file.close();
  }
}

/** A file's first bytes as they are stored, even if it is gzip. */
export async function readHead(path: string, count: number): Promise<Buffer> {
  const file = await open(path);
  return file.peek(count).finally(() => file.close());
}

export function readBytes(path: string): Promise<Buffer<ArrayBuffer>> {
  return withBytes(path, (reader) => reader.rest());
}
