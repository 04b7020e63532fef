// One run at a time trains, merges and sweeps. It does so in many short transactions, between which others read
// and add, so it holds a lease and not SQLite's lock. Every write checks the lease, so losing it only wastes work.
import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import { type Connection, Wait } from "./connection";

/** Transactions for the holder of the lease. */
export interface Lease {
  connection: Connection;
  read<T>(work: () => T): Promise<T>;
  write<T>(work: () => T): Promise<T>;
}

interface Holder {
  token: string;
  host: string;
  process: number;
  renewed: number;
}

const TERM_MS = 60_000;
const RENEWAL_MS = 10_000;

class LeaseLost extends Error {}

function isRunning(id: number): boolean {
  try {
    return process.kill(id, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

function holderOf(connection: Connection): Holder | undefined {
  return connection.row("SELECT token, host, process, renewed FROM lease");
}

function isTaken(connection: Connection): boolean {
  const holder = holderOf(connection);
  if (!holder || Math.abs(Date.now() - holder.renewed) > TERM_MS) return false;
  return holder.host !== hostname() || isRunning(holder.process);
}

function take(connection: Connection, token: string): boolean {
  if (isTaken(connection)) return false;
  connection.run("DELETE FROM lease");
  connection.run("INSERT INTO lease VALUES (?, ?, ?, ?)", token, hostname(), process.pid, Date.now());
  return true;
}

/** Runs `work` and gives true, unless another run has the lease or takes it over. */
export async function withLease(
  connection: Connection,
  signal: AbortSignal | undefined,
  work: (lease: Lease) => Promise<void>,
): Promise<boolean> {
  const token = randomUUID();
  if (!(await connection.write(() => take(connection, token), signal))) return false;
  const whileHeld = <T>(step: () => T): T => {
    if (holderOf(connection)?.token !== token) throw new LeaseLost();
    return step();
  };
  const renew = (): void => connection.run("UPDATE lease SET renewed = ? WHERE token = ?", Date.now(), token);
  const renewal = setInterval(() => connection.write(renew).catch(() => {}), RENEWAL_MS);
  try {
    await work({
      connection,
      read: (step) => connection.read(() => whileHeld(step), signal),
      write: (step) => connection.write(() => whileHeld(step), signal),
    });
    return true;
  } catch (error) {
    if (error instanceof LeaseLost) return false;
    throw error;
  } finally {
    clearInterval(renewal);
    // If this fails, the lease expires.
    await connection
      .write(
        () => connection.run("DELETE FROM lease WHERE token = ?", token),
        AbortSignal.timeout(RENEWAL_MS),
      )
      .catch(() => {});
  }
}

/** Waits for the holder of the lease to finish, or for `isNeedless`. */
export async function awaitLease(
  connection: Connection,
  signal: AbortSignal | undefined,
  isNeedless: () => boolean,
): Promise<void> {
  const wait = new Wait(
    () => connection.note("waiting for another run, which is training its vocabulary"),
    signal,
  );
  while (await connection.read(() => isTaken(connection) && !isNeedless(), signal)) await wait.pause();
}
