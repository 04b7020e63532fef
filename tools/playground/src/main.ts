import { JOBS, PARTS, VIEWS, type View } from "./catalogue";
import { thumbnail, viewTab } from "./controls";
import { element, make } from "./dom";
import { onDroppedOrPasted, onPicked } from "./files";
import { Playground } from "./page";
import { loadSamples } from "./samples";
import { say } from "./stage";
import { enableZoom } from "./zoom";

function linkedView(): View {
  return VIEWS.find(({ tab }) => `#${tab.toLowerCase()}` === location.hash) ?? VIEWS[0];
}

async function copyCode(): Promise<void> {
  const copying = navigator.clipboard?.writeText(element("code").textContent ?? "") ?? Promise.reject();
  element("copy").textContent = await copying.then(
    () => "Copied",
    () => "Select it to copy",
  );
}

async function start(): Promise<void> {
  const samples = await loadSamples();
  const tabOf = (view: View): HTMLElement =>
    viewTab(view, () => {
      history.replaceState(null, "", `#${view.tab.toLowerCase()}`);
      page.openView(view);
    });
  element("views").append(...JOBS.map(tabOf), make("span", { className: "divider" }), ...PARTS.map(tabOf));
  element("samples").append(
    ...Object.values(samples).map((photo) => thumbnail(photo, () => page.show(photo))),
  );
  enableZoom();
  const page = new Playground(samples, linkedView());

  window.onhashchange = () => page.openView(linkedView());
  onPicked(element("file"), (files) => page.takeFiles(files, false));
  onDroppedOrPasted((files) => page.takeFiles(files, true));
  element("open").onclick = () => element("file").click();
  element("camera").onclick = () => page.toggleCamera();
  element("size").onchange = element("again").onclick = page.restart;
  element("stop").onclick = () => page.stop();
  element("copy").onclick = copyCode;
}

start().catch((error: Error) => say("problem", `The page could not start: ${error.message}`));
