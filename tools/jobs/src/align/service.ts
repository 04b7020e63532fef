import type { Service } from "../work/team";
import { regionFeatures, tiltedFeatures } from "./affine";
import { prepareImage } from "./align";
import { finishAlignment } from "./finish";
import { verify } from "./judge";
import { findOverlay } from "./overlay";
import { verifyAffine, verifySift } from "./stages";
import { alignStars } from "./stars";
import { modelsFromStructure } from "./structure";

export const service: Service = {
  prepareImage,
  regionFeatures,
  tiltedFeatures,
  modelsFromStructure,
  alignStars,
  findOverlay,
  verify,
  verifySift,
  verifyAffine,
  finishAlignment,
};
