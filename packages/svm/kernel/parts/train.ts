export { runRound } from "../round";
export { addRows, newRows } from "../rows";
export { biasOf, dualityGap, epochsOf, newSolver, objectiveOf, weightsOf } from "../solver";
