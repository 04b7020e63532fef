import { importCircles } from "./layer-rules";
import { libraryFaults } from "./library-rules";
import { libraryFolders, shippedPackages } from "./workspace";

const libraries: string[] = libraryFolders();
const circles: string[] = shippedPackages()
  .filter(({ folder }) => !libraries.includes(folder))
  .flatMap(({ folder, manifest }) =>
    importCircles(folder).map((circle) => `${manifest.name}: imports run in a circle: ${circle}`),
  );
const faults: string[] = [...libraries.flatMap(libraryFaults), ...circles];
console.log(
  faults.join("\n") ||
    "Every library has the common shape and depends on @vl/core alone, and imports run downwards.",
);
process.exitCode = faults.length > 0 ? 1 : 0;
