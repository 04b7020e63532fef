import koffi from "koffi";

// biome-ignore lint/suspicious/noExplicitAny: the C prototype, given as text, decides the types
type NativeFunction = (...values: any[]) => any;
export type Pointer = bigint;

let library: ReturnType<typeof koffi.load> | undefined;
const functions = new Map<string, NativeFunction>();

function load(): ReturnType<typeof koffi.load> {
  const path = process.env.VL_ORACLE ?? "libvl.so.1";
  try {
    return koffi.load(path);
  } catch (cause) {
    throw new Error(
      `Native VLFeat (${path}) is missing. Install Debian's libvlfeat1, or set VL_ORACLE to its path.`,
      { cause },
    );
  }
}

/** A function of VLFeat, by its C prototype. It can crash on bad input. */
export function native(prototype: string): NativeFunction {
  library ??= load();
  if (!functions.has(prototype)) functions.set(prototype, library.func(prototype));
  return functions.get(prototype) as NativeFunction;
}

/** The leading fields of a C struct, for the options and results that VLFeat has no functions for. */
export class Struct<Field extends string> {
  private readonly type: ReturnType<typeof koffi.struct>;
  private readonly fields: Record<Field, string>;

  constructor(fields: Record<Field, string>) {
    this.fields = fields;
    this.type = koffi.struct(fields);
  }

  get<T = number>(pointer: Pointer, field: Field): T {
    return koffi.decode(pointer, koffi.offsetof(this.type, field), this.fields[field]);
  }

  set(pointer: Pointer, values: Partial<Record<Field, number>>): void {
    for (const field of Object.keys(values) as Field[]) {
      koffi.encode(pointer, koffi.offsetof(this.type, field), this.fields[field], values[field]);
    }
  }
}

/** Copies an array out of native memory. */
export function readArray<T>(
  Type: { new (buffer: ArrayBuffer): T; BYTES_PER_ELEMENT: number },
  pointer: Pointer,
  length: number,
): T {
  return new Type(
    length ? koffi.view(pointer, length * Type.BYTES_PER_ELEMENT).slice(0) : new ArrayBuffer(0),
  );
}

/** Seeds the one generator that all of VLFeat shares, and returns it. */
export function seedNative(seed: number): Pointer {
  const generator = native("void *vl_get_rand()")();
  native("void vl_rand_seed(void *, uint32_t)")(generator, seed);
  return generator;
}
