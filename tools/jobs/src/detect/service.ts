import { hogWindows } from "@vl/hog";
import type { Service } from "../work/team";
import { judgeExample } from "./evaluate";
import { solve } from "./fit";
import { hardWindows } from "./negatives";
import { summarise } from "./precision";

export const service: Service = { hogWindows, hardWindows, solve, judgeExample, summarise };
