// The page's elements.
import type { Slider, View } from "./catalogue";

export function element<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** A radio button, so that the arrow keys move between views. */
export function viewTab(view: View, checked: boolean, choose: () => void): HTMLElement {
  return make(
    "label",
    {},
    make("input", { type: "radio", name: "view", className: "unseen", checked, onchange: choose }),
    view.tab,
  );
}

export function sampleButton(name: string, url: string, choose: () => void): HTMLElement {
  return make(
    "button",
    { type: "button", title: name, ariaPressed: "false", onclick: choose },
    make("img", { src: url, alt: name }),
  );
}

/** Moving it updates `slider.value`. */
export function sliderControl(slider: Slider, changed: () => void): HTMLElement {
  const { name, label, min, max, step, value } = slider;
  const shown = make("output", { ariaHidden: "true" }, `${value}`);
  const input = make("input", {
    id: name,
    type: "range",
    min: `${min}`,
    max: `${max}`,
    step: `${step}`,
    value: `${value}`,
  });
  input.oninput = (): void => {
    slider.value = input.valueAsNumber;
    shown.textContent = input.value;
    changed();
  };
  return make(
    "div",
    {},
    make("div", { className: "row" }, make("label", { htmlFor: name }, label), shown),
    input,
  );
}

/** Calls `take` with a file that is picked, dropped or pasted. */
export function onFile(take: (file: File) => void): void {
  const picker = element<HTMLInputElement>("file");
  const takeFirst = (files: FileList | null | undefined): void => {
    if (files?.[0]) take(files[0]);
  };
  element("open").onclick = () => picker.click();
  picker.onchange = (): void => {
    takeFirst(picker.files);
    picker.value = "";
  };
  document.onpaste = (event) => takeFirst(event.clipboardData?.files);
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    document.addEventListener(type, (event) => {
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") takeFirst(event.dataTransfer?.files);
    });
  }
}
