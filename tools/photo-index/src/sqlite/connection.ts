// Transactions on the file. Each runs without a pause, so none is open while the program does something else, and
// waiting for another process does not block this one.
import { setTimeout } from "node:timers/promises";
import { VlError } from "@vl/core";
import { breathe } from "@vl/core/authoring/workers";
import type { Note } from "@vl/node/internal";
import type Sqlite from "libsql";

export type Blob = ArrayBuffer | Uint8Array;
type Statement = ReturnType<Sqlite.Database["prepare"]>;

const LONGEST_WAIT_MS = 3_600_000;
const NOTED_WAIT_MS = 2000;
const LONGEST_PAUSE_MS = 100;
// A commit holds new readers off for this long, while those at work finish.
const COMMIT_WAIT_MS = 1000;
const BLOCKING_WAIT_MS = 600_000;

export function asBytes(blob: Blob): Uint8Array {
  return blob instanceof Uint8Array ? blob : new Uint8Array(blob);
}

function isBusy(error: unknown): boolean {
  const { code, message } = error as { code?: string; message?: string };
  return code?.startsWith("SQLITE_BUSY") || /database is locked/.test(message ?? "");
}

/** Paces the attempts at something that another run holds, and says so once if that lasts. */
export class Wait {
  private readonly start: number = performance.now();
  private readonly note: () => void;
  private readonly signal: AbortSignal | undefined;
  private isNoted = false;

  constructor(note: () => void, signal?: AbortSignal) {
    this.note = note;
    this.signal = signal;
  }

  async pause(): Promise<void> {
    const waited = performance.now() - this.start;
    if (waited > LONGEST_WAIT_MS)
      throw new VlError("LIMIT_EXCEEDED", "another run has kept it locked for an hour");
    if (waited > NOTED_WAIT_MS && !this.isNoted) this.note();
    this.isNoted = waited > NOTED_WAIT_MS;
    // At random, so that two runs do not keep step.
    await setTimeout(1 + Math.random() * Math.min(LONGEST_PAUSE_MS, waited));
    this.signal?.throwIfAborted();
  }
}

export class Connection {
  readonly note: Note;
  private readonly database: Sqlite.Database;
  private readonly statements = new Map<string, Statement>();
  private isClosed = false;

  constructor(database: Sqlite.Database, note: Note) {
    this.database = database;
    this.note = note;
    this.waitAtMost(0);
  }

  private statement(sql: string): Statement {
    if (!this.statements.has(sql)) this.statements.set(sql, this.database.prepare(sql));
    return this.statements.get(sql) as Statement;
  }

  rows<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.statement(sql).all(values) as Row[];
  }

  row<Row>(sql: string, ...values: unknown[]): Row | undefined {
    return this.rows<Row>(sql, ...values)[0];
  }

  /** The first column of the first row. */
  value<Value = number>(sql: string, ...values: unknown[]): Value {
    return Object.values(this.row<object>(sql, ...values) ?? {})[0];
  }

  run(sql: string, ...values: unknown[]): void {
    this.statement(sql).run(values);
  }

  exec(sql: string): void {
    this.database.exec(sql);
  }

  private waitAtMost(milliseconds: number): void {
    this.exec(`PRAGMA busy_timeout = ${milliseconds}`);
  }

  private transaction<T>(writes: boolean, work: () => T): T {
    // The binding would abort the process.
    if (this.isClosed) throw new Error("it has been closed");
    // Reading takes the lock here: the binding cannot reuse a statement that has failed for want of it.
    try {
      this.exec(writes ? "BEGIN IMMEDIATE" : "BEGIN; SELECT 1 FROM sqlite_master LIMIT 1");
      const result = work();
      if (writes) this.waitAtMost(COMMIT_WAIT_MS);
      this.exec("COMMIT");
      return result;
    } catch (error) {
      this.statements.clear();
      // A full disk has ended the transaction already.
      if (this.database.inTransaction) this.exec("ROLLBACK");
      throw error;
    } finally {
      if (writes) this.waitAtMost(0);
    }
  }

  /** Runs `attempt` again for as long as it finds the file locked. */
  async patiently<T>(attempt: () => T, signal?: AbortSignal): Promise<T> {
    const wait = new Wait(() => this.note("waiting for another run, which has it locked"), signal);
    for (await breathe(signal); ; await wait.pause()) {
      try {
        return attempt();
      } catch (error) {
        if (!isBusy(error)) throw error;
      }
    }
  }

  /** Runs `work` on one state of the file. */
  read<T>(work: () => T, signal?: AbortSignal): Promise<T> {
    return this.patiently(() => this.transaction(false, work), signal);
  }

  /** `work` may run more than once, and only the last time counts. */
  write<T>(work: () => T, signal?: AbortSignal): Promise<T> {
    return this.patiently(() => this.transaction(true, work), signal);
  }

  /** `read` for a caller that cannot wait for a promise. */
  readNow<T>(work: () => T): T {
    this.waitAtMost(BLOCKING_WAIT_MS);
    try {
      return this.transaction(false, work);
    } finally {
      this.waitAtMost(0);
    }
  }

  close(): void {
    this.statements.clear();
    this.isClosed = true;
    this.database.close();
  }
}
