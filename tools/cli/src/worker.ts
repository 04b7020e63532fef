// The entry of the threads that tasks/spread.ts starts.
import { workerData } from "node:worker_threads";
import { setMemoryLimit } from "@vl/core";
import { causeOf } from "@vl/node/internal";
import { SUBCOMMANDS } from "./subcommands";
import { type Reply, taskNamed } from "./tasks/task";
import { keepMessages, type Message } from "./terminal";

// The pool puts its own data first.
const { name, settings }: { name: string; settings: unknown } = workerData[1];

// A task's name starts with that of the subcommand whose module defines it.
const loaded: Promise<unknown> = SUBCOMMANDS[name.split(" ")[0]]();
setMemoryLimit(Infinity);

export default async function work(item: unknown): Promise<Reply<unknown>> {
  await loaded;
  const task = taskNamed(name);
  const messages: Message[] = [];
  keepMessages(messages);
  try {
    const result = await task.run(item, settings, 1);
    return { messages, result: task.pack ? task.pack(result) : result };
  } catch (error) {
    return { messages, failure: causeOf(error) };
  }
}
