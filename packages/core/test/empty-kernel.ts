// (module (memory (export "memory") 1))
export const EMPTY_KERNEL = Buffer.from("0061736d010000000503010001070a01066d656d6f72790200", "hex").toString(
  "base64",
);
