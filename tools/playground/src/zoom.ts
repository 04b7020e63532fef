import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity } from "d3-zoom";
import { element } from "./dom";

const MOST_ZOOM = 16;

const frame = element("frame");
const selection = select(frame);
const behaviour = zoom<HTMLElement, unknown>().scaleExtent([1, MOST_ZOOM]).duration(0);

/** The plain wheel, and a finger on a picture that fits, are left to scroll the page. */
function isForZoom(event: MouseEvent | TouchEvent): boolean {
  if (event.type === "wheel") return event.ctrlKey;
  if ("touches" in event && event.touches.length > 1) return true;
  if (frame.classList.contains("drawing")) return false;
  return event.type === "dblclick" || frame.classList.contains("zoomed");
}

function follow({ transform: { x, y, k } }: D3ZoomEvent<HTMLElement, unknown>): void {
  element("picture").style.transform = `translate(${x}px, ${y}px) scale(${k})`;
  element("zoom-fit").textContent = `${Number(k.toFixed(k < 10 ? 1 : 0))}×`;
  frame.classList.toggle("zoomed", k > 1);
}

export function resetZoom(): void {
  behaviour.transform(selection, zoomIdentity);
}

export function enableZoom(): void {
  const fitBounds = (): unknown =>
    behaviour.translateExtent([
      [0, 0],
      [frame.clientWidth, frame.clientHeight],
    ]);
  // A pinch on a touchpad comes in small steps, and a notch of a wheel in one large one.
  const wheelDelta = ({ deltaY }: WheelEvent): number => -Math.max(-0.5, Math.min(0.5, deltaY / 50));
  selection.call(behaviour.filter(isForZoom).wheelDelta(wheelDelta).on("zoom", follow));
  new ResizeObserver(fitBounds).observe(frame);
  element("zoom-in").onclick = () => behaviour.scaleBy(selection, 2);
  element("zoom-out").onclick = () => behaviour.scaleBy(selection, 0.5);
  element("zoom-fit").onclick = resetZoom;
}
