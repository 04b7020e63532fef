// JSON of a shape that is not yet known.

export type Entry = Record<string, unknown>;

export function entriesOf(list: unknown): Entry[] {
  return Array.isArray(list) ? list.map(Object) : [];
}

/** Python writes NaN and Infinity bare. As text they parse, and can be refused by their place. */
export function withQuotedNaN(text: string): string {
  return /NaN|Infinity/.test(text)
    ? text.replace(/([[,:]\s*)(NaN|-?Infinity)(?=\s*(?:[,\]}]|$))/g, '$1"$2"')
    : text;
}
