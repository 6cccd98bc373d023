// Runs the tests that draw in a Windows build of Chromium, on Direct3D 11. Arguments choose among their files.
import { buildPackage } from "./lib/package.js";
import { say } from "./lib/shell.js";
import { runTestFiles, testFiles } from "./lib/test-files.js";
import { ensureWindowsBrowser } from "./lib/windows.js";

const FILES_THAT_DRAW = /browser\.test\.js$|modules.(drawing|pooled|scenes)\.test\.js$/;

const files = testFiles(process.argv.slice(2), FILES_THAT_DRAW);
ensureWindowsBrowser();
await buildPackage();
say("Testing the package on Direct3D 11");
runTestFiles(files, { ENGINE: "windows" });
