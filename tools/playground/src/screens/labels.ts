// The user's labels, each with its examples and the buttons that add more.
import type { LabelledImage } from "@vl/jobs";
import { removable, thumbnail } from "../controls";
import { button, make, row } from "../dom";
import { pickerButton } from "../files";
import { type Still, shrunk } from "../photos";
import type { Page } from "./types";

// The classifier looks at no more than this.
const KEPT_SIDE = 400;

interface Label {
  name: HTMLInputElement;
  photos: Still[];
}

export interface LabelList {
  panel: HTMLElement[];
  examples(): LabelledImage[];
}

/** `shown` gives the picture on the stage. */
export function labelList(page: Page, shown: () => Still | undefined, changed: () => void): LabelList {
  const labels: Label[] = [];
  const list = make("div", { id: "labels" });

  function addLabel(): void {
    const placeholder = `Label ${labels.length + 1}`;
    const name = make("input", {
      type: "text",
      placeholder,
      ariaLabel: `Name of ${placeholder}`,
      onchange: changed,
    });
    const label: Label = { name, photos: [] };
    const thumbnails = make("div", { className: "thumbnails" });

    function setPhotos(photos: Still[]): void {
      label.photos = photos;
      const entryOf = (photo: Still): HTMLElement =>
        removable(
          thumbnail(photo, () => page.show(photo)),
          () => setPhotos(label.photos.filter((other) => other !== photo)),
        );
      thumbnails.replaceChildren(...photos.map(entryOf));
      changed();
    }

    async function addShown(): Promise<void> {
      const photo = shown();
      if (!photo) return;
      const kept = await shrunk(photo, KEPT_SIDE);
      setPhotos([...label.photos, kept]);
    }

    const picker = pickerButton("Add files…", true, (files) =>
      page.load(files, KEPT_SIDE, (loaded) => setPhotos([...label.photos, ...loaded])),
    );
    labels.push(label);
    list.append(
      make(
        "div",
        { className: "label" },
        name,
        row(button("Add this picture", addShown), ...picker),
        thumbnails,
      ),
    );
  }

  addLabel();
  addLabel();
  return {
    panel: [make("h2", {}, "Your labels"), list, button("Add a label", addLabel)],
    examples: () =>
      labels.flatMap(({ name, photos }) =>
        photos.map(({ picture }) => ({ label: name.value.trim() || name.placeholder, image: picture })),
      ),
  };
}
