// clickhouse://[USER[:PASSWORD]@]HOST[:PORT]/DATABASE[?shards=HOST:PORT,…][&secure]
import { VlError } from "@vl/core";

export interface Location {
  /** For messages: it has no password. */
  name: string;
  /** HOST:PORT of an HTTP interface. */
  address: string;
  database: string;
  username: string;
  password: string;
  isSecure: boolean;
  shards?: string[];
}

const FORM = "clickhouse://[USER:PASSWORD@]HOST:PORT/DATABASE";
const ENCODING = "percent-encode any / ? # or % in the password";
const ADDRESS: RegExp = /^([\w.-]+|\[[\da-f:.]+\]):\d{1,5}$/i;

export function isClickHouse(location: string): boolean {
  return /^clickhouse:\//i.test(location);
}

// No message quotes the location, since a malformed one may have its password anywhere.
function refuse(problem: string): never {
  throw new VlError("INVALID_INPUT", `The location of a ClickHouse index must be ${FORM}; ${problem}.`);
}

export function addressesIn(list: string): string[] {
  const addresses = list.split(",").map((address) => address.trim());
  if (!addresses.every((address) => ADDRESS.test(address)) || new Set(addresses).size < addresses.length)
    throw new VlError(
      "INVALID_INPUT",
      "The shards must be a list of different HOST:PORT, separated by commas.",
    );
  return addresses;
}

function credentialsIn({ username, password }: URL): Pick<Location, "username" | "password"> {
  try {
    return {
      username: decodeURIComponent(username) || "default",
      password: decodeURIComponent(password) || (process.env.CLICKHOUSE_PASSWORD ?? ""),
    };
  } catch {
    return refuse(ENCODING);
  }
}

export function parseLocation(location: string): Location {
  if (!URL.canParse(location)) refuse(ENCODING);
  const url = new URL(location);
  const { hostname, port, pathname, searchParams, hash } = url;
  const database = pathname.slice(1);
  if (!hostname || hash || pathname.includes("@")) refuse(ENCODING);
  if (!/^[a-z_]\w{0,99}$/i.test(database))
    refuse("the database's name may have only letters, digits and underscores");
  if ([...searchParams.keys()].some((key) => key !== "shards" && key !== "secure"))
    refuse("its only parameters are shards and secure");
  const isSecure = searchParams.has("secure") && !/^(false|0)$/.test(searchParams.get("secure") ?? "");
  const address = `${hostname}:${port || (isSecure ? 8443 : 8123)}`;
  const shards = searchParams.get("shards");
  return {
    name: `clickhouse://${address}/${database}`,
    address,
    database,
    ...credentialsIn(url),
    isSecure,
    shards: shards === null ? undefined : addressesIn(shards),
  };
}
