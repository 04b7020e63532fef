// For @vl/jobs. None of this is promised to stay.
export { planarKernel, structureKernel, warpKernel } from "./generated/kernel";
export {
  compareStructure,
  describeStructure,
  type HalfPlane,
  type StructureGrid,
  type Template,
} from "./structure";
