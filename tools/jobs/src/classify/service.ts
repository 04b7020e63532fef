import type { Service } from "../work/team";
import { predict } from "./classify";
import { sampleOf, trainCodebook } from "./codebook";
import { vectorsOf } from "./encode";
import { judgeImage } from "./evaluate";
import { learn } from "./learn";
import { keepExample } from "./train";

export const service: Service = {
  keepExample,
  sampleOf,
  trainCodebook,
  vectorsOf,
  learn,
  predict,
  judgeImage,
};
