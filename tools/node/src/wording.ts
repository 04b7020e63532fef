export function counted(count: number, noun: string, plural: string = `${noun}s`): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? noun : plural}`;
}

/** A number in a few digits. */
export function brief(value: number): string {
  return `${Number.isInteger(value) && Math.abs(value) < 1e15 ? value : Number(value.toPrecision(4))}`;
}

const MOST_LISTED = 20;

/** The first few names of a list. */
export function listed(names: readonly string[]): string {
  return names.slice(0, MOST_LISTED).join(", ") + (names.length > MOST_LISTED ? ", …" : "");
}
