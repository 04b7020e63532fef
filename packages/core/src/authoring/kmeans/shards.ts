// k-means across workers. Each holds a share of the rows, and integer sums add up the same in any order.
import type { Matrix } from "../../types";
import type { Arena } from "../arena";
import { gatherRows } from "../byte-rows";
import type { Remote } from "../workers/crew";
import {
  allRows,
  type KmeansKernel,
  type Method,
  type OnIteration,
  putTable,
  Solver,
  type Trained,
} from "./solver";

interface Pass {
  changes: number;
  totals: Uint32Array;
}

export interface ShardService {
  startShard(shard: Matrix<Uint8Array>, start: Uint8Array, method: Method): Pass;
  stepShard(totals: Uint32Array): Pass;
  finishShard(): Pick<Trained, "centers" | "assignments" | "sumOfSquares">;
}

export function shardService(arena: Arena<KmeansKernel>): ShardService {
  let solver: Solver;
  let tableAddress: number;
  const pass = (): Pass => ({ changes: solver.assign(), totals: solver.totals().slice() });
  return {
    startShard(shard, start, method) {
      const table = putTable(arena, shard);
      tableAddress = table.address;
      solver = new Solver(table, allRows(shard.rows), start, method);
      return pass();
    },
    stepShard(totals) {
      solver.update(totals);
      return pass();
    },
    finishShard() {
      const { centers, assignments, sumOfSquares } = solver.finish();
      arena.release(tableAddress);
      return { centers: centers.slice(), assignments: assignments.slice(), sumOfSquares };
    },
  };
}

function combine(passes: Pass[]): Pass {
  return passes.reduce((sum, { changes, totals }) => {
    for (let i = 0; i < totals.length; i++) sum.totals[i] += totals[i];
    return { changes: sum.changes + changes, totals: sum.totals };
  });
}

export interface ShardedJob {
  matrix: Matrix<Uint8Array>;
  /** The rows of it to cluster. */
  rows: Uint32Array;
  start: Uint8Array;
  method: Method;
  maxIterations: number;
  onIteration?: OnIteration;
}

/** `Solver.train`, with the rows shared out. There must be no more workers than rows. */
export async function trainOnShards(workers: Remote<ShardService>[], job: ShardedJob): Promise<Trained> {
  const boundary = (index: number): number => Math.floor((index * job.rows.length) / workers.length);
  const starts = workers.map((worker, index) => {
    const shard = gatherRows(job.matrix, job.rows.subarray(boundary(index), boundary(index + 1)));
    return worker.call("startShard", [shard, job.start, job.method], [shard.data.buffer]);
  });
  let pass = combine(await Promise.all(starts));
  let iterations = 0;
  while (pass.changes > 0 && iterations < job.maxIterations) {
    const { totals } = pass;
    pass = combine(await Promise.all(workers.map((worker) => worker.call("stepShard", [totals]))));
    iterations++;
    job.onIteration?.(iterations, pass.changes);
  }
  const parts = await Promise.all(workers.map((worker) => worker.call("finishShard", [])));
  const assignments = new Uint32Array(job.rows.length);
  for (const [index, part] of parts.entries()) assignments.set(part.assignments, boundary(index));
  const sumOfSquares = parts.reduce((sum, part) => sum + part.sumOfSquares, 0);
  return { centers: parts[0].centers, assignments, sumOfSquares, iterations, converged: pass.changes === 0 };
}
