// Serves the demo on loopback. Arguments go to Vite: `npm start -- build` writes www/dist.
import { buildPackage } from "./lib/package.js";
import { inRoot, npmTool, run, say } from "./lib/shell.js";

await buildPackage();
say("Starting Vite");
run(...npmTool("vite", ...process.argv.slice(2)), { cwd: inRoot("www"), stdio: "inherit" });
