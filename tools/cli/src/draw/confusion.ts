import type { ClassifierEvaluation } from "@vl/jobs";
import { sharp } from "@vl/node/internal";
import type { Sharp } from "sharp";
import { percent } from "../report";
import { escaped } from "../terminal";
import { svg } from "./canvas";

const LONGEST_LABEL = 24;
const LETTER_WIDTH = 8;
const TITLE_HEIGHT = 60;
const LEAST_WIDTH = 460;
const LEAST_CELL_WITH_TEXT = 12;

function shortened(label: string): string {
  const letters = [...label.replace(/[\p{Cs}\ufffe\uffff]/gu, "\ufffd")];
  return letters.length > LONGEST_LABEL
    ? `${letters.slice(0, LONGEST_LABEL - 1).join("")}…`
    : letters.join("");
}

/** Right answers in blue and mistakes in red, each as strong as its share of the row. */
export function drawConfusion({ labels, confusion, accuracy }: ClassifierEvaluation): Sharp {
  const names = labels.map(shortened);
  const cell = Math.max(LEAST_CELL_WITH_TEXT, Math.min(48, Math.floor(720 / labels.length)));
  const margin = 24 + LETTER_WIDTH * Math.max(...names.map(({ length }) => length));
  const side = cell * labels.length;
  const parts = names.flatMap((name, row) => {
    const counts = confusion.data.subarray(row * labels.length, (row + 1) * labels.length);
    const total = counts.reduce((sum, count) => sum + count);
    const top = TITLE_HEIGHT + row * cell;
    const squares = Array.from(counts, (count, col) => {
      if (count === 0) return "";
      const left = margin + col * cell;
      const strength = 0.12 + (0.88 * count) / total;
      return (
        `<rect x="${left}" y="${top}" width="${cell}" height="${cell}" fill="${row === col ? "#0b6bcb" : "#d9480f"}" opacity="${strength}"/>` +
        `<text x="${left + cell / 2}" y="${top + cell / 2 + 4}" text-anchor="middle" fill="${strength > 0.6 ? "white" : "black"}">${count}</text>`
      );
    });
    const below = `translate(${margin + (row + 0.5) * cell + 4} ${TITLE_HEIGHT + side + 8}) rotate(-90)`;
    return [
      ...squares,
      `<text x="${margin - 8}" y="${top + cell / 2 + 4}" text-anchor="end">${escaped(name)}</text>`,
      `<text transform="${below}" text-anchor="end">${escaped(name)}</text>`,
    ];
  });
  return sharp(
    svg(Math.max(LEAST_WIDTH, margin + side + 24), TITLE_HEIGHT + side + margin, [
      '<rect width="100%" height="100%" fill="white"/>',
      `<text x="16" y="26" font-size="16">Accuracy ${percent(accuracy)}</text>`,
      '<text x="16" y="46" font-size="13" fill="#555">Rows are true labels, and columns are predicted ones.</text>',
      `<g font-size="${Math.min(13, cell - 3)}">${parts.join("")}</g>`,
      `<rect x="${margin}" y="${TITLE_HEIGHT}" width="${side}" height="${side}" fill="none" stroke="#bbb"/>`,
    ]),
  );
}
