#!/usr/bin/env node
import { createRequire } from "node:module";
import { version } from "../package.json";

// Scripts ask for the version, which needs nothing else. The rest is CommonJS, which Node loads several times faster.
const asksForVersion: boolean = process.argv.length === 3 && ["--version", "-V"].includes(process.argv[2]);
if (asksForVersion) console.log(version);
else createRequire(import.meta.url)("./main.cjs");
