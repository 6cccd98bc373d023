// Arguments go to bench/main.js: --engine chromium|firefox|node, --only <pattern>, --smoke, and
// --against <commit>, which races that commit in place of the other contenders.
import { ensureBrowsers, withDisplay } from "./lib/browsers.js";
import { buildPackage } from "./lib/package.js";
import { run } from "./lib/shell.js";

await buildPackage();
ensureBrowsers();
const args = ["--max-old-space-size=4096", "bench/main.js", ...process.argv.slice(2)];
run(...withDisplay(process.execPath, args), { stdio: "inherit" });
