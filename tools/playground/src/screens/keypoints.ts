import type { CovdetMethod } from "@vl/covdet";
import type { View } from "../catalogue";
import { menu } from "../controls";
import { make } from "../dom";
import { drawView } from "./drawn";
import type { Page, Screen, Settings } from "./types";

const DETECTORS: Record<"sift" | CovdetMethod, string> = {
  sift: "SIFT",
  dog: "DoG",
  hessian: "Hessian",
  "hessian-laplace": "Hessian-Laplace",
  "harris-laplace": "Harris-Laplace",
  "multiscale-hessian": "Multiscale Hessian",
  "multiscale-harris": "Multiscale Harris",
};

export function keypointsScreen(page: Page, view: View): Screen {
  const affine = make("input", {
    id: "affine",
    type: "checkbox",
    checked: true,
    disabled: true,
    onchange: page.restart,
  });
  const detector = menu("detector", DETECTORS, () => {
    affine.disabled = isSift();
    page.restart();
  });
  const isSift = (): boolean => detector.value === "sift";
  const variant = (): View =>
    isSift() ? view : { ...view, id: "covdet", guide: "packages/covdet/README.md" };
  const settings = (): Settings => (isSift() ? {} : { method: detector.value, affine: affine.checked });
  return {
    panel: [
      make("label", { className: "row" }, "Detector", detector),
      make("label", { className: "row" }, "Affine shape (not for SIFT)", affine),
    ],
    variant,
    settings,
    async run(scene) {
      await drawView(page, variant(), scene, settings());
    },
  };
}
