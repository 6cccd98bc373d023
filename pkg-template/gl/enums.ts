// The GL enums that TypeScript uses. Reading them from a wrapped context would cost a call each.

export const TRIANGLES = 4;
export const ARRAY_BUFFER = 0x8892;
export const ARRAY_BUFFER_BINDING = 0x8894;
export const VERTEX_ARRAY_BINDING = 0x85b5;
export const CURRENT_PROGRAM = 0x8b8d;
export const SYNC_GPU_COMMANDS_COMPLETE = 0x9117;
/** The target and the query of its binding. */
export const COPY_WRITE_BUFFER = 0x8f37;

export const USAGE_HINTS = { static: 0x88e4, dynamic: 0x88e8, stream: 0x88e0 };
export const ACTIVE_UNIFORMS = 0x8b86;
export const TEXTURE_2D = 0x0de1;
