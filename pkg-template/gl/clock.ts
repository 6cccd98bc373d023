let time = 0;

/** A number that is larger than all before it. Whatever changes takes one, so "has it changed?" is a comparison. */
export const tick = (): number => ++time;

/** The latest tick. */
export const now = (): number => time;

/** A time before every tick. */
export const NEVER = -1;
