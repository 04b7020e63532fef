// Tabs, sliders and thumbnails.

import type { Slider, View } from "./catalogue";
import { button, make } from "./dom";
import type { Still } from "./photos";
import { layerOf } from "./stage";
import type { Options } from "./views/types";

const THUMBNAIL_SIDE = 128;
const moved = new Map<Slider, number>();

/** A radio button, so that the arrow keys move between views. */
export function viewTab(view: View, choose: () => void): HTMLElement {
  const id = `tab-${view.id}`;
  const radio = make("input", { id, type: "radio", name: "view", className: "unseen", onchange: choose });
  return make("label", {}, radio, view.tab);
}

export function sliderControl(slider: Slider, changed: () => void): HTMLElement {
  const { name, label, min, max, step } = slider;
  const shown = make("output", { id: `${name}-value`, ariaHidden: "true" });
  const input = make("input", { id: name, type: "range", min: `${min}`, max: `${max}`, step: `${step}` });
  input.oninput = (): void => {
    moved.set(slider, input.valueAsNumber);
    changed();
  };
  return make(
    "div",
    {},
    make("div", { className: "row" }, make("label", { htmlFor: name }, label), shown),
    input,
  );
}

/** Sets the view's sliders for a picture whose longer side is `side`, and returns their values. */
export function settleSliders(view: View, side: number): Options {
  const options = Object.fromEntries(
    view.sliders.map((each) => [each.name, moved.get(each) ?? each.start(side)]),
  );
  for (const [name, value] of Object.entries(options))
    for (const shown of document.querySelectorAll<HTMLInputElement>(`#${name}, #${name}-value`))
      shown.value = `${value}`;
  return options;
}

/** `choices` has the text for each value. */
export function menu(id: string, choices: Record<string, string>, onchange: () => void): HTMLSelectElement {
  const options = Object.entries(choices).map(([value, text]) => make("option", { value }, text));
  return make("select", { id, onchange }, ...options);
}

/** The middle of a photo, as a button. */
export function thumbnail({ name, picture }: Still, choose: () => void, caption?: string): HTMLButtonElement {
  const canvas = make("canvas", { width: THUMBNAIL_SIDE, height: THUMBNAIL_SIDE });
  const scale = THUMBNAIL_SIDE / Math.min(picture.width, picture.height);
  const width = scale * picture.width;
  const height = scale * picture.height;
  canvas
    .getContext("2d")
    ?.drawImage(layerOf(picture), (canvas.width - width) / 2, (canvas.height - height) / 2, width, height);
  const ariaLabel = caption ? `${name}, ${caption}` : name;
  const made = make("button", { type: "button", title: name, ariaLabel, onclick: choose }, canvas);
  if (caption) made.append(make("small", {}, caption));
  return made;
}

export function removable(shown: HTMLElement, remove: () => void): HTMLElement {
  return make(
    "div",
    {},
    shown,
    Object.assign(button("×", remove, "remove"), { ariaLabel: `Remove ${shown.title}` }),
  );
}
