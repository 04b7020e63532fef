export {
  type DistanceOptions,
  type KernelName,
  type KernelOptions,
  type Metric,
  pairwiseDistances,
  pairwiseKernels,
  vectorDistance,
  vectorKernel,
} from "./compare";
export { inverseRodrigues, rodrigues } from "./rodrigues";
