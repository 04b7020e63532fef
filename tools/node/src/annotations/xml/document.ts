// The elements of an XML file, whatever their case and namespace.
import { parseXml, XmlElement } from "@rgrove/parse-xml";
import { causeOf, invalidFile } from "../../faults";

export type Element = XmlElement;

export interface Document {
  root: Element;
  /** An element's place, as in "row 7". Ask in the order of the file. */
  rowOf(element: Element): string;
}

export function nameOf(element: Element): string {
  return element.name.replace(/.*:/, "").toLowerCase();
}

export function childrenOf(element: Element | undefined, name?: string): Element[] {
  return (element?.children ?? []).filter(
    (child): child is Element =>
      child instanceof XmlElement && (name === undefined || nameOf(child) === name),
  );
}

export function textOf(element: Element | undefined, name: string): string | undefined {
  return childrenOf(element, name)[0]?.text.trim();
}

export function attributeOf(element: Element, name: string): string | undefined {
  return Object.entries(element.attributes)
    .find(([key]) => key.toLowerCase() === name)?.[1]
    .trim();
}

/** The parser never expands an entity that the document defines. */
function rootOf(text: string): Element {
  try {
    return parseXml(text, { includeOffsets: true }).root as Element;
  } catch (error) {
    const remedy = text.includes("<!ENTITY") ? "; entities that a file defines are not expanded" : "";
    throw invalidFile(`not valid XML: ${causeOf(error).split("\n")[0]}${remedy}`);
  }
}

export function parseDocument(whole: string): Document {
  const text = whole.trimStart().replace(/\r\n?/g, "\n");
  let line = whole.slice(0, whole.indexOf("<")).split("\n").length;
  let counted = 0;
  const rowOf = ({ start }: Element): string => {
    line += text.slice(counted, start).split("\n").length - 1;
    counted = start;
    return `row ${line}`;
  };
  return { root: rootOf(text), rowOf };
}
