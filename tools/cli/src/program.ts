import { Command } from "commander";
import { version } from "../package.json";
import { aibCommand } from "./commands/aib";
import { alignCommand } from "./commands/align";
import { classifyCommand } from "./commands/classify";
import { colmapCommand } from "./commands/colmap";
import { covdetCommand } from "./commands/covdet";
import { detectCommand } from "./commands/detect";
import { dsiftCommand } from "./commands/dsift";
import { hikmeansCommand } from "./commands/hikmeans";
import { hogCommand } from "./commands/hog";
import { ikmeansCommand } from "./commands/ikmeans";
import { kdtreeCommand } from "./commands/kdtree";
import { kmeansCommand } from "./commands/kmeans";
import { lbpCommand } from "./commands/lbp";
import { matchCommand } from "./commands/match";
import { mserCommand } from "./commands/mser";
import { quickshiftCommand } from "./commands/quickshift";
import { searchCommand } from "./commands/search";
import { segmentCommand } from "./commands/segment";
import { siftCommand } from "./commands/sift";
import { slicCommand } from "./commands/slic";
import { svmCommand } from "./commands/svm";

export function makeProgram(): Command {
  return new Command("vl")
    .description("VLFeat's computer-vision algorithms on image and array files")
    .version(version)
    .enablePositionalOptions()
    .addHelpText("after", "\nExample:\n  vl mser photo.jpg --draw regions.png")
    .addCommand(mserCommand())
    .addCommand(hogCommand())
    .addCommand(ikmeansCommand())
    .addCommand(hikmeansCommand())
    .addCommand(aibCommand())
    .addCommand(siftCommand())
    .addCommand(dsiftCommand())
    .addCommand(matchCommand())
    .addCommand(kdtreeCommand())
    .addCommand(quickshiftCommand())
    .addCommand(alignCommand())
    .addCommand(colmapCommand())
    .addCommand(searchCommand())
    .addCommand(svmCommand())
    .addCommand(detectCommand())
    .addCommand(classifyCommand())
    .addCommand(kmeansCommand())
    .addCommand(segmentCommand())
    .addCommand(slicCommand())
    .addCommand(covdetCommand())
    .addCommand(lbpCommand());
}
