// A .npz file that holds vectors beside their labels, such as X and y.
import { invalidOption } from "../faults";
import { listed } from "../wording";
import { LABEL_HEADING, type LabelChoice } from "./label-column";
import { readNpy, readNpyList, readNpyShape } from "./npy";
import type { Npz } from "./npz";
import type { Table } from "./table";

async function shapesOf(npz: Npz): Promise<Map<string, number[]>> {
  const shapes = new Map<string, number[]>();
  for (const name of npz.names) shapes.set(name, await npz.read(name, readNpyShape));
  return shapes;
}

/** The only one, or else the only one that is called as labels usually are. */
function likeliest(names: string[]): string | undefined {
  const usual = names.length === 1 ? names : names.filter((name) => LABEL_HEADING.test(name));
  return usual.length === 1 ? usual[0] : undefined;
}

function isColumn(shape: number[]): boolean {
  return shape.length === 1 || shape[1] === 1;
}

export async function readNpzLabels(npz: Npz): Promise<string[]> {
  const shapes = await shapesOf(npz);
  const name = likeliest(npz.names.filter((each) => isColumn(shapes.get(each) as number[])));
  if (name) return npz.read(name, readNpyList);
  throw invalidOption(`it holds the arrays ${listed(npz.names)}; give \`labels\` the name of one`);
}

/** `array` names the vectors. Without it, they are the only array of two axes. */
export async function readLabelledNpz(
  npz: Npz,
  array: string | undefined,
  choice: LabelChoice,
): Promise<Table> {
  if (choice !== true && !npz.names.includes(choice))
    throw invalidOption(
      `\`labels\` is "${choice}", which is neither a file nor one of its arrays, ${listed(npz.names)}`,
    );
  const shapes = await shapesOf(npz);
  const shapeOf = (name: string): number[] => shapes.get(name) as number[];
  const others = npz.names.filter((name) => name !== choice);
  const matrices = others.length > 1 ? others.filter((name) => !isColumn(shapeOf(name))) : others;
  const dataName = array ?? (matrices.length === 1 ? matrices[0] : undefined);
  const table = await npz.read(dataName, readNpy);
  const columns = others.filter(
    (name) => name !== dataName && isColumn(shapeOf(name)) && shapeOf(name)[0] === table.rows,
  );
  const labelName = choice === true ? likeliest(columns) : choice;
  return labelName === undefined ? table : { ...table, labels: await npz.read(labelName, readNpyList) };
}
