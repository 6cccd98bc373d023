// Where a run takes place.
import type { OnStep } from "vertexpack-convert";
import { run, type Refusal, type Run } from "./run.ts";
import type { Request } from "./settings.ts";

/** A smaller file is done sooner than a worker starts. */
const LARGE_BYTES = 500_000;

let worker: Worker | undefined;

/** One run at a time. */
export function runWithoutFreezing(request: Request, onStep: OnStep): Promise<Run | Refusal> {
  if (request.files.reduce((sum, { size }) => sum + size, 0) < LARGE_BYTES) return run(request, onStep);
  const started = (worker ??= new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }));
  return new Promise((resolve) => {
    started.onmessage = ({ data }: MessageEvent<string | Run | Refusal>) =>
      typeof data === "string" ? onStep(data) : resolve(data);
    started.onerror = ({ message }) => {
      worker = undefined;
      resolve({ message: message ?? "The worker could not start." });
    };
    started.postMessage(request);
  });
}
