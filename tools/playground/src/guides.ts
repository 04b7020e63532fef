/// <reference types="vite/client" />
const MARKDOWN: Record<string, string> = import.meta.glob(
  ["../../../docs/guides/*.md", "../../../packages/{covdet,hog,ikmeans,mser,sift}/README.md"],
  { query: "?url&no-inline", import: "default", eager: true },
);

/** The rendered page if the playground is part of the site, whose build lists them; and else the Markdown. */
export function guideUrl(path: string): string {
  const page: string | undefined = import.meta.env.MANUAL_PAGES?.[path];
  return page ? `../${page}` : MARKDOWN[`../../../${path}`];
}
