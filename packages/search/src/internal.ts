// For vl's own tools. None of this is promised to stay.
export * from "./generated/kernel";
export { lowerBound, rarity } from "./inverted";
export { byStrength, USUAL_LIMIT, usuallyChecked } from "./ranking";
