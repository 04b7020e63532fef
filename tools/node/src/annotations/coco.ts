// COCO: one JSON file of images, categories and annotations.
import { causeOf, invalidFile } from "../faults";
import { type AnnotatedPhoto, flagIn, numberIn, sizeIn } from "./annotation";

type Entry = Record<string, unknown>;

function parsed(text: string): Entry {
  try {
    // Python writes these, and as text they can be refused by their place.
    return Object(JSON.parse(text.replace(/([[,:]\s*)(NaN|-?Infinity)(?=\s*[,\]}])/g, '$1"$2"')));
  } catch (error) {
    throw invalidFile(`not valid JSON: ${causeOf(error)}`);
  }
}

function listIn(document: Entry, name: string, isOptional = false): Entry[] {
  const list = document[name] ?? (isOptional ? [] : undefined);
  if (!Array.isArray(list)) throw invalidFile(`not COCO JSON: it has no list of "${name}"`);
  return list.map(Object);
}

export function readCoco(path: string, text: string): AnnotatedPhoto[] {
  const document = parsed(text);
  const photos = new Map<string, AnnotatedPhoto>();
  for (const [index, { id, file_name: name, width, height }] of listIn(document, "images").entries()) {
    if (typeof name !== "string" || !name.trim()) throw invalidFile(`images[${index}] has no file_name`);
    if (photos.has(`${id}`)) throw invalidFile(`images[${index}] has the id ${id}, as an earlier image does`);
    const where = `${path}: images[${index}]`;
    photos.set(`${id}`, {
      source: path,
      where,
      names: [name.trim()],
      size: sizeIn(width, height),
      annotations: [],
    });
  }
  const labels = new Map(
    listIn(document, "categories", true).map(({ id, name }) => [`${id}`, `${name ?? id}`.trim()]),
  );
  for (const [index, entry] of listIn(document, "annotations").entries()) {
    const place = `annotations[${index}]`;
    const { bbox, image_id: imageId, category_id: categoryId } = entry;
    const photo = photos.get(`${imageId}`);
    if (!photo) throw invalidFile(`${place} has the image_id ${imageId}, which no image has`);
    if (!Array.isArray(bbox) || bbox.length !== 4)
      throw invalidFile(`${place} has no bbox of [x, y, width, height]`);
    const [x, y, width, height] = bbox.map((value, at) => numberIn(value, `${place}.bbox[${at}]`));
    const classId = categoryId === undefined ? undefined : `${categoryId}`;
    const flags = {
      iscrowd: entry.iscrowd,
      ignore: entry.ignore,
      difficult: entry.difficult ?? Object(entry.attributes).difficult,
    };
    photo.annotations.push({
      box: { x, y, width, height },
      label: classId && (labels.get(classId) ?? classId),
      classId,
      isIgnored: Object.entries(flags).some(([name, value]) => flagIn(value, `${place}.${name}`)),
      where: `${path}: ${place}`,
    });
  }
  return [...photos.values()];
}
