// Quick shift: `newField` and `setRow`, then `measureDensity` and `link`, or `linkMedoids`. `field` has the memory.
import { cellOf, Field } from "./field";

export { measureDensity } from "./density";
export { newField, setRow } from "./field";
export { link } from "./links";
export { linkMedoids } from "./medoid";

export function densityRow(field: Field, y: i32): usize {
  return field.density + cellOf(field, 0, y) * 8;
}
