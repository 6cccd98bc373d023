// Columns that are plain arrays.
import { RunType } from "vertexpack:core";
import type { Field } from "./field.ts";
import { numberOf } from "./forms.ts";
import { takerOf } from "./rows.ts";
import type { Source } from "./source.ts";
import { STAGING } from "./staging.ts";
import { failComponent, learnForm, readValue } from "./value.ts";

const NO_ITEMS: unknown[] = [];

/** An array of flat numbers, or of one value a row. A field keeps one, and opens it for each column. */
export class ListSource implements Source {
  readonly runType = RunType.Doubles;
  width = 0;
  count = 0;
  private items = NO_ITEMS;
  private isFlat = false;

  constructor(private readonly field: Field) {}

  /** `flatWidth` is 0 for values. */
  open(items: unknown[], flatWidth: number): this {
    this.items = items;
    this.isFlat = flatWidth > 0;
    this.width = flatWidth || this.field.width;
    this.count = items.length / (flatWidth || 1);
    return this;
  }

  close(): void {
    this.items = NO_ITEMS;
  }

  read(first: number, end: number, at: number): void {
    if (this.isFlat) this.readFlat(first, end, at);
    else this.readValues(first, end, at);
  }

  private readFlat(first: number, end: number, at: number): void {
    const { items, width, field } = this;
    for (let index = first * width; index < end * width; index++) {
      const item = items[index];
      STAGING[at++] =
        typeof item === "number"
          ? item
          : (numberOf(item) ?? failComponent(field, index % width, item, Math.floor(index / width)));
    }
  }

  private readValues(first: number, end: number, at: number): void {
    const { items, width, field } = this;
    const take = takerOf(field);
    for (let row = first; row < end; row++) {
      const value = items[row];
      if (!take(value, at)) readValue(field, value, at, row);
      at += width;
    }
    learnForm(field, end - first);
  }
}
