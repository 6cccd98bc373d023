// Also run as `preprepare`, which builds an install from git. With `prepare`, npm would warn whoever installs the tarball.
import { buildPackage } from "./lib/package.js";

await buildPackage();
