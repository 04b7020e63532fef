export { addRows, newRows } from "../rows";
export { biasOf, dualityGap, epochsOf, improve, newSolver, objectiveOf, weightsOf } from "../solver";
