// What the demo and the benchmark take, so that they cannot disagree with the command line.
export { decodeIndices, decodeVertices } from "../load/decode.ts";
export { indexBytesFor } from "../load/indices.ts";
export { boxOf, extentOf, type Box } from "../readers/box.ts";
export { kindByName, kindOf } from "../readers/kinds.ts";
export { readModel } from "../readers/read.ts";
export { convert, type Converted } from "./convert.ts";
export { filesOf, namesOf, stemOf, type File } from "./files.ts";
export { jobOf, type Flags, type Input, type Watcher } from "./job.ts";
export { shadersOf } from "./module/shaders.ts";
export { moduleFiles } from "./module/write.ts";
export { about } from "./problem.ts";
export { readSource, subjectOf } from "./read-source.ts";
export { numbersAt, type Source } from "./source.ts";
export { inlineBounds } from "./layout-request.ts";
