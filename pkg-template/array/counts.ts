// What stands in for a count that is not there. Numbers keep the frame loop's fields and lists of one type.

/** No buffer limits the vertices or the instances. Rust's `limit` returns this too. */
export const NO_LIMIT = -1;

/** The caller left the option out. */
export const LEFT_OUT = -1;

/** The draw has no instance count: none was given, and no buffer advances by instance. */
export const NOT_INSTANCED = NO_LIMIT;
