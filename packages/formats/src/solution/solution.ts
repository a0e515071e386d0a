import { quote } from '../format-error.js';
import type { Source } from '../source.js';
import { numberFromText, whyNotNumber } from '../text/numbers.js';

/** A point by column name. The result of `solve` is one. */
export interface Solution {
  readonly values: Readonly<Record<string, number>>;
  readonly objective?: number | null;
}

/** Collects the values of a solution file. */
export class SolutionDraft {
  /** With no prototype, so that a column may be called `__proto__`. */
  readonly values: Record<string, number> = Object.create(null);
  objective: number | undefined;

  constructor(readonly source: Source) {}

  set(name: string, text: string, line: number): void {
    const value = numberFromText(text);
    if (Number.isNaN(value)) this.source.fail(whyNotNumber(text), line);
    if (!Number.isFinite(value)) this.source.fail(`the value of ${quote(name)} is infinite`, line);
    if (name in this.values) this.source.fail(`duplicate column name ${quote(name)}`, line);
    this.values[name] = value;
  }
}
