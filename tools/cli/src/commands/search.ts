import { encodeCollection } from "@vl/jobs";
import { counted } from "@vl/node/internal";
import { Command } from "commander";
import { drawOption } from "../draw/canvas";
import { IMAGE_FILES } from "../each-picture";
import { integerFlag } from "../flags";
import { withReadingFlags } from "../images/flags";
import { htmlOption, modelOption } from "../io/output-option";
import { type OutputFlags, Outputs } from "../io/outputs";
import { JSON_HELP, report, wrote } from "../report";
import { add, remove } from "../search/change";
import { groups } from "../search/groups";
import { withStore, workFor } from "../search/open";
import { query } from "../search/query";
import { withSpreadFlags } from "../tasks/spread";

async function exportIndex(
  index: string,
  flags: OutputFlags & { output: string; json?: boolean },
): Promise<void> {
  const outputs = new Outputs([index], flags);
  await outputs.check([flags.output]);
  const { collection } = await withStore(index, false, (store) => store.whole(workFor({})));
  const photos = collection.index.ids.length;
  const file = { path: flags.output, contents: encodeCollection(collection) };
  await outputs.write([file]);
  await report(
    flags.json,
    { index, photos, bytes: file.contents.length },
    `${index}: ${counted(photos, "photo")} in ${counted(file.contents.length, "byte")}${wrote([file])}`,
  );
}

function onIndex(name: string, summary: string, description: string, example: string): Command {
  return new Command(name)
    .summary(summary)
    .description(description)
    .argument(
      "<index>",
      /groups|export/.test(name) ? "an SQLite file" : "an SQLite file, or clickhouse://HOST:PORT/DATABASE",
    )
    .option("--json", name === "query" ? JSON_HELP : "print the full result")
    .addHelpText("after", `\nExample:\n  vl search ${name} covers.db ${example}`);
}

function readingPhotos(command: Command): Command {
  return withSpreadFlags(withReadingFlags(command.argument("<photos...>", IMAGE_FILES)));
}

export function searchCommand(): Command {
  return new Command("search")
    .summary("find a photo by a photo")
    .description("Indexes photos, and finds those that show the same cover, product or building as another.")
    .addHelpText(
      "after",
      "\nExample:\n  vl search add covers.db covers\n  vl search query covers.db snapshot.jpg",
    )
    .addCommand(
      readingPhotos(
        onIndex(
          "add",
          "index photos",
          "Adds new and changed photos to an index, which it makes if need be. A run that was stopped goes on from where it was.",
          "covers",
        ),
      )
        .option("--prune", "remove the photos in these folders whose files are gone")
        .option(
          "--exclude <glob>",
          "leave out matching files and folders; may be repeated",
          (glob, globs: string[] = []) => [...globs, glob],
        )
        .action(add),
    )
    .addCommand(
      onIndex(
        "remove",
        "take photos out of an index",
        "Takes photos out of an index, and leaves their files alone.",
        "covers/sold",
      )
        .argument("<photos...>", "files or folders, which need not exist any more")
        .action(remove),
    )
    .addCommand(
      readingPhotos(
        onIndex(
          "query",
          "find what a photo shows",
          "Lists the indexed photos that show the same thing as each given one, best first.",
          "snapshot.jpg --draw found.jpg",
        ),
      )
        .option("--limit <count>", "list this many hits, verified or not (default: up to 10)", integerFlag(1))
        .option(
          "--verify <count>",
          "check the geometry of this many of the best (default: 50)",
          integerFlag(0),
        )
        .addOption(drawOption("draw the best hits beside the photo, and outline them in it"))
        .action(query),
    )
    .addCommand(
      withSpreadFlags(
        onIndex(
          "groups",
          "find photos that show the same thing",
          "Groups the indexed photos that show the same thing, such as cropped, rotated, mirrored or rephotographed copies.",
          "--html groups.html",
        ),
      )
        .addOption(htmlOption("write a contact sheet"))
        .action(groups),
    )
    .addCommand(
      onIndex(
        "export",
        "write an index for a program or a page",
        "Writes the collection that decodeCollection of @vl/jobs opens. Its ids are the paths that a query prints.",
        "-o covers.vlm",
      )
        .addOption(modelOption("the file to write").makeOptionMandatory())
        .action(exportIndex),
    );
}
