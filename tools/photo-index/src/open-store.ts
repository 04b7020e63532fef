import { about, type Note } from "@vl/node/internal";
import { isClickHouse, parseLocation } from "./clickhouse/location";
import type { Store, Work } from "./store/store";

/** The store, whose failures name it. The reason of an abort passes as it is. */
function withNamedFailures(store: Store): Store {
  return new Proxy(store, {
    get(target, property: keyof Store) {
      const member = target[property];
      if (typeof member !== "function") return member;
      return (...args: unknown[]) =>
        about(store.name, () => Reflect.apply(member, target, args)).catch((error) => {
          for (const argument of args)
            (argument as Partial<Work> | undefined)?.runner?.signal?.throwIfAborted();
          throw error;
        });
    },
  });
}

/** Each kind of store loads its code, and its database's client, only when it is asked for. */
export async function openStore(location: string, mayCreate: boolean, warn: Note): Promise<Store> {
  if (isClickHouse(location)) {
    const parsed = parseLocation(location);
    const { openClickHouseStore } = await import("./clickhouse/store");
    return withNamedFailures(await about(parsed.name, () => openClickHouseStore(parsed, mayCreate)));
  }
  const { openSqliteStore } = await import("./sqlite/store");
  const note: Note = (message) => warn(`${location}: ${message}`);
  return withNamedFailures(await about(location, () => openSqliteStore(location, mayCreate, note)));
}
