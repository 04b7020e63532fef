// The manual and the API reference, both rendered by TypeDoc.
import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import {
  Application,
  Comment,
  CommentTag,
  Converter,
  DocumentReflection,
  JSX,
  ReflectionKind,
  Renderer,
} from "typedoc";
import { reachableFrom } from "../../build/src/links";
import { entryPoints, ROOT, shippedPackages } from "../../build/src/workspace";

const README: string = join(ROOT, "README.md");
const REFERENCE = "API reference";
const GROUPS = { Guides: /^docs.guides/, Manual: /^docs/, Packages: /^(packages|tools)/, Credits: /./ };

/** The source file of each public entry point, with the name that imports it. */
function publicEntries(): Map<string, string> {
  const entries = new Map<string, string>();
  for (const { folder, manifest } of shippedPackages())
    for (const { subpath, stem } of entryPoints(manifest))
      if (!/internal|authoring/.test(subpath))
        entries.set(join(folder, "src", `${stem}.ts`), manifest.name + subpath.slice(1));
  return entries;
}

/** TypeDoc names a page after its file; the manual's pages have headings. */
function nameAndGroup(page: DocumentReflection, path: string): void {
  const [, title] = /^# (.+)/.exec(readFileSync(path, "utf8")) as RegExpExecArray;
  page.name = title.replaceAll("`", "");
  page.frontmatter.group = Object.entries(GROUPS).find(([, paths]) => paths.test(relative(ROOT, path)))?.[0];
}

export interface Manual {
  /** The address of each rendered page, by the path of its Markdown from the repository's root. */
  pages: Record<string, string>;
  /** Whether a public export lacks a description, or TypeDoc reported something else. */
  hasFaults: boolean;
}

export async function writeManual(folder: string): Promise<Manual> {
  const entries = publicEntries();
  const app = await Application.bootstrap({
    name: "vl",
    readme: README,
    entryPoints: [...entries.keys()],
    projectDocuments: reachableFrom(README).filter((path) => path.endsWith(".md") && path !== README),
    tsconfig: join(ROOT, "tsconfig.json"),
    // Sources rather than built types, so that one package's types link to another's.
    compilerOptions: { paths: Object.fromEntries([...entries].map(([path, name]) => [name, [path]])) },
    skipErrorChecking: true,
    disableSources: true,
    excludePrivate: true,
    hideGenerator: true,
    useFirstParagraphOfCommentAsSummary: true,
    headings: { readme: false, document: false },
    navigation: { includeGroups: true, includeFolders: false },
    groupOrder: [...Object.keys(GROUPS).slice(0, -1), REFERENCE, "Functions", "*"],
    highlightLanguages: ["typescript", "html", "shellscript", "shellsession", "text"],
    validation: { notDocumented: true, notExported: false },
    packagesRequiringDocumentation: shippedPackages().map(({ manifest }) => manifest.name),
    requiredToBeDocumented: ["Function", "Class", "Method", "Variable", "Interface", "TypeAlias"],
    logLevel: "Warn",
  });
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, (context) => {
    const { project } = context;
    for (const page of project.documents ?? [])
      nameAndGroup(page, project.files.getReflectionPath(page) as string);
    for (const entry of project.getChildrenByKind(ReflectionKind.Module)) {
      entry.name = entries.get(project.getSymbolIdFromReflection(entry)?.fileName as string) as string;
      entry.comment = new Comment([], [new CommentTag("@group", [{ kind: "text", text: REFERENCE }])]);
    }
  });
  app.renderer.hooks.on("sidebar.begin", (context) =>
    JSX.createElement(
      "p",
      null,
      JSX.createElement("a", { href: context.relativeURL("playground/index.html") }, "Playground"),
    ),
  );
  const pages: Manual["pages"] = {};
  app.renderer.on(Renderer.EVENT_END_PAGE, ({ model, project, url }) => {
    if (model instanceof DocumentReflection)
      pages[relative(ROOT, project.files.getReflectionPath(model) as string).replaceAll("\\", "/")] = url;
  });
  const project = await app.convert();
  if (!project) return { pages, hasFaults: true };
  app.validate(project);
  await app.generateDocs(project, folder);
  return { pages, hasFaults: app.logger.hasErrors() || app.logger.hasWarnings() };
}
