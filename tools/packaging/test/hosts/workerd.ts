// workerd forbids compiling from bytes, so it imports each kernel as a module.
import * as core from "@vl/core/image";
import coreKernel from "@vl/core/kernel.wasm";
import * as geometry from "@vl/geometry";
import geometryKernel from "@vl/geometry/kernel.wasm";
import * as ikmeans from "@vl/ikmeans";
import ikmeansKernel from "@vl/ikmeans/kernel.wasm";
import * as mser from "@vl/mser";
import mserKernel from "@vl/mser/kernel.wasm";
import * as sift from "@vl/sift";
import siftKernel from "@vl/sift/kernel.wasm";
import { report } from "./program";

core.useKernel(coreKernel);
geometry.useKernel(geometryKernel);
ikmeans.useKernel(ikmeansKernel);
mser.useKernel(mserKernel);
sift.useKernel(siftKernel);

export default {
  async test() {
    console.log(await report());
  },
};
