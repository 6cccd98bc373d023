/** A map that forgets its oldest entries. */
export class Recent<Key, Value> extends Map<Key, Value> {
  constructor(private readonly limit: number) {
    super();
  }

  remember(key: Key, value: Value): Value {
    if (this.size === this.limit && !this.has(key)) this.delete(this.keys().next().value!);
    this.set(key, value);
    return value;
  }
}
