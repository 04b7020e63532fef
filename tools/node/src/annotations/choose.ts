// Which of the boxes count.
import { invalidFile, invalidOption, type Note } from "../faults";
import { counted, listed } from "../wording";
import { type Annotation, type LabelledPhoto, labelKey } from "./annotation";

type Test = (annotation: Annotation) => boolean;

/** A click without a drag. A tiny box at the origin is more likely in fractions, which is refused later. */
function isStrayClick({ box }: Annotation, isRelative: boolean | undefined): boolean {
  if (box.width === 0 || box.height === 0) return true;
  return (
    !isRelative && Math.max(Math.abs(box.width), Math.abs(box.height)) <= 1 && Math.max(box.x, box.y) > 1
  );
}

/** Tells the boxes of the chosen class. Without a choice, there must be only one. */
function classTest(all: Annotation[], wanted: string | undefined): Test {
  const counting = all.flatMap(({ label, isIgnored }) => (label && (wanted || !isIgnored) ? label : []));
  const labels = [...new Map([...new Set(counting)].map((label) => [labelKey(label), label])).values()];
  if (wanted === undefined) {
    if (labels.length > 1)
      throw invalidOption(
        `there are ${labels.length} classes (${listed(labels)}); choose one with \`label\``,
      );
    return () => true;
  }
  const isWanted = (label: string | undefined): boolean => labelKey(label) === labelKey(wanted);
  // A class's name counts before its number, and that before a column of unknown meaning.
  const tests: Test[] = [
    ({ label }) => isWanted(label),
    ({ classId }) => classId === wanted,
    ({ otherLabels = [] }) => otherLabels.some(isWanted),
  ];
  const test = tests.find((each) => all.some(each));
  if (test) return test;
  throw invalidOption(
    `no box has the label "${wanted}"; ${labels.length > 0 ? `the labels are ${listed(labels)}` : "they have no labels"}`,
  );
}

/** Polygons differ in their number of points, while every pose has the same. */
function noteDoubtfulPolygons(all: Annotation[], note: Note): void {
  const [{ doubtfulCorners: corners, where }] = all;
  if (corners && all.every(({ doubtfulCorners }) => doubtfulCorners === corners))
    note(
      `${where}: every row is read as a polygon of ${corners} points; for pose labels, give the dataset's YAML file with its kpt_shape`,
    );
}

/** Formats that have no names for their classes, or no classes at all, would lose their boxes to a choice by name. */
function noteUnnamed(all: Annotation[], isChosen: Test, note: Note): void {
  const isNamed = ({ label, classId }: Annotation): boolean => label !== undefined && label !== classId;
  const lost = all.filter((each) => !isChosen(each) && !isNamed(each));
  if (lost.length > 0 && all.some(isNamed))
    note(
      `${lost[0].where}: left out ${counted(lost.length, "box", "boxes")} whose class has no name, such as this one`,
    );
}

/** A class that is the wanted one but for punctuation is probably a slip of the keyboard. */
function noteMisspelt(all: Annotation[], isChosen: Test, wanted: string, note: Note): void {
  const lettersOf = (label: string | undefined): string => labelKey(label).replace(/[^\p{L}\p{N}]/gu, "");
  const near = all.find((each) => !isChosen(each) && lettersOf(each.label) === lettersOf(wanted));
  if (near) note(`${near.where}: the class "${near.label}" is not "${wanted}", so its boxes are left out`);
}

/** The photos with only the boxes of the wanted class. */
export function withChosenBoxes(
  photos: LabelledPhoto[],
  wanted: string | undefined,
  note: Note,
): LabelledPhoto[] {
  const strays = new Set(
    photos.flatMap(({ annotations, isRelative }) =>
      annotations.filter((each) => isStrayClick(each, isRelative)),
    ),
  );
  const [firstStray] = strays;
  if (firstStray)
    note(`left out ${counted(strays.size, "empty box", "empty boxes")}, such as ${firstStray.where}`);
  const all = photos.flatMap(({ annotations }) => annotations).filter((each) => !strays.has(each));
  if (all.length === 0) throw invalidFile("there are no boxes");
  noteDoubtfulPolygons(all, note);
  const isChosen = classTest(all, wanted);
  noteUnnamed(all, isChosen, note);
  if (wanted) noteMisspelt(all, isChosen, wanted, note);
  if (all.filter(isChosen).every(({ isIgnored }) => isIgnored))
    throw invalidFile("all boxes are marked difficult or crowd");
  return photos.map((photo) => ({
    ...photo,
    annotations: photo.annotations.filter((each) => !strays.has(each) && isChosen(each)),
  }));
}
