import { libraryFaults } from "./library-rules";
import { libraryFolders } from "./workspace";

const faults: string[] = libraryFolders().flatMap(libraryFaults);
console.log(faults.join("\n") || "Every library has the common shape and depends on @vl/core alone.");
process.exitCode = faults.length > 0 ? 1 : 0;
