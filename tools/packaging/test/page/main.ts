// Does what the address's fragment asks for, under the page's policy, and leaves the outcome for the test.
import { asyncResults, libraries, results } from "./results";

const tasks = {
  results,
  asyncResults,
  inWorker: (image) =>
    new Promise((resolve, reject) => {
      const worker = new Worker("/worker.js", { type: "module" });
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = reject;
      worker.postMessage(image);
    }),
  async precompiled(image) {
    for (const [name, { useKernel }] of Object.entries(libraries))
      useKernel(await WebAssembly.compileStreaming(fetch(`/${name}.wasm`)));
    // As on a host that forbids compiling from bytes.
    WebAssembly.Module = new Proxy(WebAssembly.Module, {
      construct() {
        throw new WebAssembly.CompileError("refused");
      },
    });
    return { ...results(image), ...(await asyncResults(image)) };
  },
};

const bitmap = await createImageBitmap(await (await fetch("/photo.png")).blob());
const context = Object.assign(document.createElement("canvas"), {
  width: bitmap.width,
  height: bitmap.height,
}).getContext("2d");
context.drawImage(bitmap, 0, 0);
try {
  window.outcome = await tasks[location.hash.slice(1)](
    context.getImageData(0, 0, bitmap.width, bitmap.height),
  );
} catch (error) {
  window.outcome = `${error.code}: ${error.message}`;
}
console.log("finished");
