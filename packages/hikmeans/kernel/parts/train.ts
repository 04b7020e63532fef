// Training is core's solver, node by node.
export { assign, newSolver, spreadRows, sumOfSquares, update } from "@vl/core/kernel/kmeans/index";
