import { type MserOptions, type MserResult, mser } from "@vl/mser";
import { Command, Option } from "commander";
import { version } from "../../package.json";
import { drawOption } from "../draw/canvas";
import { drawRegions } from "../draw/regions";
import { eachPicture, IMAGE_FILES, type PictureFlags } from "../each-picture";
import { countFlag, leadingIntegerFlag, leadingNumberFlag, numberFlag } from "../flags";
import { counted, JSON_HELP } from "../report";
import { FILE_SPEC_HELP, fileSpecOption } from "../vlfeat/file-spec";
import { FRAMES_PATTERN, type MserFileFlags, mserFiles } from "../vlfeat/mser-files";
import { verboseLog } from "../vlfeat/verbose";

interface MserFlags extends PictureFlags, MserFileFlags, Omit<MserOptions, "polarity"> {
  darkOnBright: number;
  brightOnDark: number;
  verbose?: number;
}

const NOTHING: MserResult = {
  regions: [],
  stats: { extremal: 0, unstable: 0, tooUnstable: 0, tooBig: 0, tooSmall: 0, duplicates: 0 },
};

function run(paths: string[], flags: MserFlags): Promise<void> {
  const { darkOnBright, brightOnDark, frames, seeds, meta, draw, json, verbose, ...detector } = flags;
  const options: MserOptions = {
    ...detector,
    polarity: darkOnBright ? (brightOnDark ? "both" : "dark") : "bright",
  };
  const say = verboseLog("mser", flags);
  return eachPicture(paths, flags, (picture, file) => {
    say(`${file} with ${JSON.stringify(options)}`);
    const { regions, stats } = darkOnBright || brightOnDark ? mser(picture, options) : NOTHING;
    const dark = regions.filter(({ polarity }) => polarity === "dark").length;
    return {
      result: { width: picture.width, height: picture.height, regions, stats },
      summary: `${counted(regions.length, "region")} (${dark} dark, ${regions.length - dark} bright)`,
      draw: () => drawRegions(picture, regions),
      files: () => mserFiles(file, regions, flags),
    };
  });
}

export function mserCommand(): Command {
  const pixels = (flag: string, description: string, other: string): Option =>
    new Option(flag, description).argParser(numberFlag(0)).conflicts(other);
  return new Command("mser")
    .summary("find maximally stable extremal regions")
    .description(`Finds the maximally stable extremal regions of each image. Version ${version}.`)
    .argument("[images...]", IMAGE_FILES)
    .option(
      "-d, --delta <levels>",
      "grey levels over which a region must be stable (16-bit images have 65,536)",
      leadingIntegerFlag(0),
      5,
    )
    .option(
      "--min-area <fraction>",
      "smallest region, of the image (default: 3 pixels)",
      leadingNumberFlag(0, 1),
    )
    .option("--max-area <fraction>", "largest region, of the image (default: 0.75)", leadingNumberFlag(0, 1))
    .addOption(pixels("--min-pixels <count>", "smallest region, in pixels", "minArea"))
    .addOption(pixels("--max-pixels <count>", "largest region, in pixels", "maxArea"))
    .option("--max-variation <fraction>", "most growth within delta levels", leadingNumberFlag(0), 0.25)
    .option(
      "--min-diversity <fraction>",
      "least difference in area from the enclosing region",
      leadingNumberFlag(0, 1),
      0.2,
    )
    .option("--dark-on-bright <0|1>", "find dark regions", leadingIntegerFlag(0, 1), 1)
    .option("--bright-on-dark <0|1>", "find bright regions", leadingIntegerFlag(0, 1), 1)
    .addOption(
      new Option("--connectivity <kind>", "8 neighbours or 4").choices(["full", "face"]).default("full"),
    )
    .addOption(drawOption("draw the regions: dark ones yellow, bright ones blue"))
    .option("--json", JSON_HELP)
    .addOption(fileSpecOption("--frames", "write the ellipses", FRAMES_PATTERN))
    .addOption(fileSpecOption("--seeds", "write the seeds", "%.mser"))
    .addOption(
      fileSpecOption(
        "--meta",
        "write a list of the files, and frames unless --seeds is given",
        "%.meta",
        false,
      ),
    )
    .option("-v, --verbose", "print progress; twice for more", countFlag)
    .addHelpText(
      "after",
      `\n${FILE_SPEC_HELP}\n\nExample:\n  vl mser *.jpg --min-pixels 30 --frames --draw %-regions.png`,
    )
    .action((paths: string[], flags: MserFlags, command: Command) =>
      paths.length > 0 ? run(paths, flags) : command.outputHelp(),
    );
}
