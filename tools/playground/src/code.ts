// The panel that shows a view's code.
import hljs from "highlight.js/lib/core";
import typescript from "highlight.js/lib/languages/typescript";
import "highlight.js/styles/github-dark.css";
import { element } from "./dom";
import type { Settings } from "./screens/types";
import { installLineOf, snippetOf } from "./snippet";

hljs.registerLanguage("typescript", typescript);

export function showCode(source: string, settings: Settings): void {
  const code = snippetOf(source, settings);
  // Writing it anew for each frame of a video would undo a selection.
  if (element("code").textContent === code) return;
  element("code").innerHTML = hljs.highlight(code, { language: "typescript" }).value;
  element("install").textContent = installLineOf(source);
}
