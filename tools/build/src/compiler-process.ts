// Compiles the kernels named in its argument. Loading and warming the compiler costs more than a kernel does.
import { main } from "assemblyscript/asc";

const commands: string[][] = JSON.parse(process.argv[1]);
for (const words of commands) {
  const { error, stderr } = await main(words);
  if (!error && stderr.toString() === "") continue;
  console.error(`${words[0]} in ${words[2]} does not compile cleanly:\n${stderr.toString()}`);
  process.exit(1);
}
