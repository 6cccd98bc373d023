// The numbers of a table, as people write them.

/** "1,234" may be a thousand and more, or one and a bit. */
const GROUPED_BY_COMMAS = /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
const GROUPED_BY_POINTS = /^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/;
const DECIMAL_COMMA = /^[-+]?\d*,\d+(e[-+]?\d+)?$/i;
const DECIMAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

/** No number with groups of digits is longer, and looking for groups takes quadratic time. */
const MAX_SPELLED_LENGTH = 500;

export type DecimalMark = "." | ",";

/** The spellings of a blank, with a spreadsheet's errors in any language, and its mark for a narrow column. */
export const isGap = (cell: string): boolean =>
  /^(|[-+]?nan|n\/?a|null|none|-|#(\S+[!?]|n\/?[adv]|#+))$/i.test(cell.trim());

/** In a code page, the spaces and quotes that group digits come as U+FFFD. */
const tidy = (cell: string): string =>
  cell
    .trim()
    .replace(/^"(.*)"$/, "$1")
    .replace("\u2212", "-")
    .replace(/(?<=^[-+]?\d{1,3}(\D\d{3})*)[ '\u00a0\u2019\u202f\ufffd](?=\d{3}(\D|$))/g, "");

/** NaN if it is none. */
export function numberIn(cell: string, mark: DecimalMark): number {
  if (mark === "." && DECIMAL.test(cell)) return Number(cell);
  if (mark === "," && DECIMAL_COMMA.test(cell)) return Number(cell.replace(",", "."));
  if (cell.trim().length > MAX_SPELLED_LENGTH) return NaN;
  const text = tidy(cell);
  if (/^[-+]?inf(inity)?$/i.test(text)) return text[0] === "-" ? -Infinity : Infinity;
  const isGrouped = (mark === "." ? GROUPED_BY_COMMAS : GROUPED_BY_POINTS).test(text);
  const whole = isGrouped ? text.replaceAll(mark === "." ? "," : ".", "") : text;
  const plain = whole.replace(mark, ".");
  return DECIMAL.test(plain) && (mark === "." || !whole.includes(".")) ? Number(plain) : NaN;
}

/** The marks with which it is a number. */
export const marksOf = (cell: string): DecimalMark[] =>
  ([".", ","] as const).filter((mark) => !Number.isNaN(numberIn(cell, mark)));

export const isNumber = (cell: string): boolean => marksOf(cell).length > 0;

/** Whether it is a number with a comma, and another one with each mark. */
export const isAmbiguous = (cell: string): boolean => cell.includes(",") && marksOf(cell).length === 2;
