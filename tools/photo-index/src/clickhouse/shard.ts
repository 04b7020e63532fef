// One ClickHouse server.
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import type { ClickHouseClient } from "@clickhouse/client";
import { VlError } from "@vl/core";
import type { Location } from "./location";
import { type Columns, decodeRows, encodeRows, type RowOf } from "./row-binary";

const TIMEOUT_MS = 300_000;
// A query names up to 24,000 words.
const LONGEST_QUERY = 2 ** 24;
const LONGEST_MESSAGE = 300;

/** A string literal of any text, which has nothing to escape. */
export function literal(text: string): string {
  return `unhex('${Buffer.from(text).toString("hex")}')`;
}

export class Shard {
  readonly address: string;
  readonly database: string;
  private readonly client: ClickHouseClient;
  private readonly password: string;

  constructor(address: string, { database, password }: Location, client: ClickHouseClient) {
    this.address = address;
    this.database = database;
    this.client = client;
    this.password = password;
  }

  /** The full name of one of the index's tables. */
  table(name: string): string {
    return `\`${this.database}\`.vl_${name}`;
  }

  /** The client's error is not kept as the cause, in case it holds the password. */
  private failure(error: unknown): VlError {
    const { message, code, syscall } = error as NodeJS.ErrnoException;
    const hasAnswered = !syscall && /^\d+$|Exception/.test(code ?? message);
    const whole = (message || code || "").replace(/^.*?DB::Exception: |, e\.what\(\).*/gs, "").trim();
    const cause = (this.password ? whole.replaceAll(this.password, "…") : whole).slice(0, LONGEST_MESSAGE);
    return new VlError(
      "INVALID_FILE",
      `the shard at ${this.address} ${hasAnswered ? "refused a request" : "does not answer"}: ${cause}`,
    );
  }

  private async send(query: string, data?: Buffer): Promise<Buffer> {
    try {
      const values = data && { values: Readable.from([data], { objectMode: false }) };
      return await buffer((await this.client.exec({ query, ...values })).stream);
    } catch (error) {
      throw this.failure(error);
    }
  }

  async command(sql: string): Promise<void> {
    await this.send(sql);
  }

  /** `rest` is what follows the list of columns. */
  async select<Shape extends Columns>(columns: Shape, rest: string): Promise<RowOf<Shape>[]> {
    return decodeRows(
      columns,
      await this.send(`SELECT ${Object.keys(columns).join(", ")} ${rest} FORMAT RowBinary`),
    );
  }

  async insert<Shape extends Columns>(
    table: string,
    columns: Shape,
    rows: Iterable<RowOf<Shape>>,
  ): Promise<void> {
    const data = encodeRows(columns, rows);
    if (data.length > 0)
      await this.send(
        `INSERT INTO ${this.table(table)} (${Object.keys(columns).join(", ")}) FORMAT RowBinary`,
        data,
      );
  }

  /** The names of the index's tables that exist here. */
  async tables(): Promise<string[]> {
    const rows = await this.select(
      { name: "Text" },
      `FROM system.tables WHERE database = '${this.database}'`,
    );
    return rows.filter(({ name }) => name.startsWith("vl_")).map(({ name }) => name.slice("vl_".length));
  }

  close(): Promise<void> {
    return this.client.close();
  }
}

export async function connect(address: string, location: Location): Promise<Shard> {
  const { createClient, ClickHouseLogLevel } = await import("@clickhouse/client");
  const client = createClient({
    url: `${location.isSecure ? "https" : "http"}://${address}`,
    username: location.username,
    password: location.password,
    request_timeout: TIMEOUT_MS,
    log: { level: ClickHouseLogLevel.OFF },
    // The server then sends an error in place of an answer, and never after a part of one.
    clickhouse_settings: { wait_end_of_query: 1, max_query_size: `${LONGEST_QUERY}` },
  });
  return new Shard(address, location, client);
}

/** Waits for all, so that nothing is still being written when the first failure is reported. */
export async function onEach<Result>(
  shards: Shard[],
  work: (shard: Shard, number: number) => Promise<Result>,
): Promise<Result[]> {
  const pending = shards.map(work);
  await Promise.allSettled(pending);
  return Promise.all(pending);
}
