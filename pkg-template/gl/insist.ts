/**
 * Runs GL work that cannot be taken back, or that follows a change which stands. If a wrapper around the context
 * throws, the work gets a second try, so that the call does not both fail and take effect. It must be safe to repeat.
 */
export function insist(work: () => void): void {
  try {
    work();
  } catch {
    work();
  }
}

/** Runs GL work that only tidies up after a change which stands. So whatever it throws must not fail the call. */
export function tidyUp(work: () => void): void {
  try {
    insist(work);
  } catch {
    // What was not done costs memory or time, and never changes a picture.
  }
}
