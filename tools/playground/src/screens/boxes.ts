// Drawing boxes on the picture. They are kept as shares of its sides, so that they suit it at any size.
import type { Box } from "@vl/jobs";
import { element } from "../dom";
import { pointerShare, type Size } from "../stage";

// A shorter drag, in pixels of the screen, is a tap.
const LEAST_DRAG = 8;

export interface BoxListener {
  /** With nothing, when the drag is called off. */
  dragged(box?: Box): void;
  drawn(box: Box): void;
  tapped(x: number, y: number): void;
}

export function inPixels({ x, y, width, height }: Box, size: Size): Box {
  return {
    x: Math.round(x * size.width),
    y: Math.round(y * size.height),
    width: Math.max(1, Math.round(width * size.width)),
    height: Math.max(1, Math.round(height * size.height)),
  };
}

export function holds(box: Box, x: number, y: number): boolean {
  return x >= box.x && y >= box.y && x <= box.x + box.width && y <= box.y + box.height;
}

export function allowDrawing(isAllowed: boolean): void {
  element("frame").classList.toggle("drawing", isAllowed);
}

export function onBoxes(listener: BoxListener): void {
  const frame = element("frame");
  let start: { event: PointerEvent; x: number; y: number } | undefined;

  const boxTo = (event: PointerEvent): Box | undefined => {
    if (!start) return undefined;
    const [x, y] = pointerShare(event);
    return {
      x: Math.min(x, start.x),
      y: Math.min(y, start.y),
      width: Math.abs(x - start.x),
      height: Math.abs(y - start.y),
    };
  };
  const callOff = (): void => {
    if (start) listener.dragged();
    start = undefined;
  };

  frame.onpointerdown = (event): void => {
    // A second finger makes it a pinch.
    if (!event.isPrimary) callOff();
    else if (event.button === 0 && frame.classList.contains("drawing")) {
      const [x, y] = pointerShare(event);
      start = { event, x, y };
      frame.setPointerCapture(event.pointerId);
    }
  };
  frame.onpointermove = (event): void => {
    if (start) listener.dragged(boxTo(event));
  };
  frame.onpointercancel = callOff;
  frame.onpointerup = (event): void => {
    const box = boxTo(event);
    if (!start || !box) return;
    const drags = [event.clientX - start.event.clientX, event.clientY - start.event.clientY].map(Math.abs);
    callOff();
    if (Math.max(...drags) < LEAST_DRAG) listener.tapped(box.x, box.y);
    else if (Math.min(...drags) >= LEAST_DRAG && box.width * box.height > 0) listener.drawn(box);
  };
}
