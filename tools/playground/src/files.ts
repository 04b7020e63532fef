// Files in and out of the page.
import { button, make } from "./dom";

type Take = (files: File[]) => void;

export function onPicked(picker: HTMLInputElement, take: Take): void {
  picker.onchange = (): void => {
    if (picker.files?.length) take([...picker.files]);
    picker.value = "";
  };
}

/** A button that asks for photos, and its hidden input. */
export function pickerButton(label: string, multiple: boolean, take: Take): HTMLElement[] {
  const picker = make("input", { type: "file", accept: "image/*", multiple, hidden: true });
  onPicked(picker, take);
  return [button(label, () => picker.click()), picker];
}

export function onDroppedOrPasted(take: Take): void {
  const takeAny = (files: FileList | undefined): void => {
    if (files?.length) take([...files]);
  };
  document.onpaste = (event) => takeAny(event.clipboardData?.files);
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    document.addEventListener(type, (event) => {
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") takeAny(event.dataTransfer?.files);
    });
  }
}

export function download(name: string, bytes: Uint8Array<ArrayBuffer>): void {
  const href = URL.createObjectURL(new Blob([bytes]));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
