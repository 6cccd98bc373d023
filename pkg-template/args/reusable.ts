/** An object that calls reuse, so that they allocate none. A call from inside a getter gets a new one. */
export class Reusable<T> {
  private kept: T | undefined = undefined;

  constructor(private readonly make: () => T) {}

  take(): T {
    const object = this.kept ?? this.make();
    this.kept = undefined;
    return object;
  }

  /** A call that fails need not give its object back. */
  give(object: T): void {
    this.kept = object;
  }
}
