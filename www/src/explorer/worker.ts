// Runs the command line's code off the page's thread.
import { run } from "./run.ts";
import type { Request } from "./settings.ts";

addEventListener(
  "message",
  ({ data }: MessageEvent<Request>) =>
    void run(data, (step) => postMessage(step)).then((result) => postMessage(result)),
);
