// What a YOLO dataset says about its labels: in a YAML file, or in a plain list of classes.
import { readdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { causeOf, invalidFile } from "../../faults";
import { linesIn, readText } from "../../files/text";

export interface YoloSettings {
  /** By class number. */
  names: string[];
  /** Whether a row has keypoints after its box. Unknown without a YAML file. */
  isPose?: boolean;
}

export const YAML_NAME: RegExp = /\.ya?ml$/i;
const NAME_LIST = /^(_?classes\.txt|labels\.txt|label_list\.txt|.*\.names|_darknet\.labels)$/i;
const USUAL_YAML = /^data(set)?\.ya?ml$/i;
const MOST_CLASSES = 1e5;

export function isNameList(path: string): boolean {
  return NAME_LIST.test(basename(path));
}

/** The top level of a YAML file, with its keys in lower case and all its values as text. */
export async function readYaml(path: string): Promise<Record<string, unknown>> {
  const { parse } = await import("yaml");
  const text = linesIn(await readText(path)).join("\n");
  try {
    const document = parse(text, { schema: "failsafe", uniqueKeys: false, logLevel: "error" });
    return Object.fromEntries(
      Object.entries(Object(document)).map(([key, value]) => [key.toLowerCase(), value]),
    );
  } catch (error) {
    throw invalidFile(`not valid YAML: ${causeOf(error).split("\n")[0].replace(/:$/, "")}`);
  }
}

/** Names come as a list, or by number. */
export function settingsIn(yaml: Record<string, unknown>): YoloSettings {
  const names: string[] = [];
  for (const [number, name] of Object.entries(typeof yaml.names === "object" ? Object(yaml.names) : {}))
    if (Number(number) < MOST_CLASSES) names[Number(number)] = `${name}`.trim();
  return { names, isPose: "kpt_shape" in yaml };
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

async function yamlSettingsIn(folder: string, files: string[]): Promise<YoloSettings | undefined> {
  const usualFirst = [
    ...files.filter((name) => USUAL_YAML.test(name)),
    ...files.filter((name) => YAML_NAME.test(name)),
  ];
  for (const name of usualFirst) {
    const yaml = await readYaml(join(folder, name)).catch(() => ({}));
    if ("names" in yaml || "kpt_shape" in yaml) return settingsIn(yaml);
  }
  return undefined;
}

/** The settings that lie in a folder of labels, or up to two folders above it. The nearest win. */
export async function settingsNear(labelFolder: string): Promise<YoloSettings> {
  const own = resolve(labelFolder);
  let names: string[] | undefined;
  for (const folder of [own, dirname(own), dirname(dirname(own))]) {
    const files = namesIn(folder);
    const list = files.find(isNameList);
    if (list) names ??= linesIn(await readText(join(folder, list))).map((line) => line.trim());
    const settings = await yamlSettingsIn(folder, files);
    if (settings) return { ...settings, names: names ?? settings.names };
  }
  return { names: names ?? [] };
}
