import { quote } from '../format-error.js';
import { MAX_NAMES, tooMany } from '../limits.js';
import type { Source } from '../source.js';
import { BACKSLASH, SPACE } from '../text/characters.js';
import { lineAt } from '../text/lines.js';

export type JsonPath = readonly (string | number)[];

const QUOTATION_MARK = 0x22;
const MAX_DEPTH = 100;
const LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** A long list, whose items are parsed again as they are visited, so that only one is held at a time. */
export class DeferredArray {
  constructor(
    private readonly starts: readonly number[],
    private readonly parseAt: (start: number) => unknown,
  ) {}

  *[Symbol.iterator](): Generator<unknown> {
    for (const start of this.starts) yield this.parseAt(start);
  }
}

/**
 * Does what `JSON.parse` does not: it gives the line of a fault or of a value, refuses a repeated
 * key, and needs little memory for millions of rows. An object becomes a Map, and an array at the
 * top object a DeferredArray.
 */
export class JsonParser {
  /** Where the deepest value on the wanted path begins. */
  private found = 0;
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly source: Source,
    private readonly wanted: JsonPath = [],
  ) {}

  parse(): unknown {
    const value = this.value(0, true);
    if (this.peek() !== undefined) this.expected('the end of the file');
    return value;
  }

  lineOfWanted(): number {
    this.parse();
    return lineAt(this.text, this.found);
  }

  private value(depth: number, isWanted: boolean): unknown {
    const first = this.peek();
    const start = this.at;
    if (isWanted) this.found = start;
    if (depth > MAX_DEPTH) this.fail(`the JSON is nested more than ${MAX_DEPTH} deep`);
    if (first === '{') return this.object(depth, isWanted);
    if (first === '[') return this.array(depth, isWanted);
    if (first === '"') return this.string();
    if (!this.skip(LITERAL)) this.expected('a JSON value');
    const literal = this.text.slice(start, this.at);
    return first === 't' || first === 'f' || first === 'n' ? JSON.parse(literal) : Number(literal);
  }

  private array(depth: number, isWanted: boolean): unknown[] | DeferredArray {
    const items: unknown[] = [];
    const isDeferred = depth === 1;
    for (this.at++; this.hasNext(items.length, ']'); ) {
      const start = this.at;
      const item = this.value(depth + 1, isWanted && this.wanted[depth] === items.length);
      items.push(isDeferred ? start : item);
    }
    if (!isDeferred) return items;
    return new DeferredArray(items as number[], (start) => {
      this.at = start;
      return this.value(depth + 1, false);
    });
  }

  private object(depth: number, isWanted: boolean): Map<string, unknown> {
    const members = new Map<string, unknown>();
    for (this.at++; this.hasNext(members.size, '}'); ) {
      if (this.peek() !== '"') {
        const isDecimal = /^\d,\d/.test(this.text.slice(this.at - 2, this.at + 1));
        this.expected(
          `a key in double quotes${isDecimal ? ' (numbers take a point, not a decimal comma)' : ''}`,
        );
      }
      const key = this.string();
      if (members.has(key)) this.fail(`duplicate name ${quote(key)}`);
      this.take(':', '":"');
      members.set(key, this.value(depth + 1, isWanted && this.wanted[depth] === key));
    }
    return members;
  }

  /** Moves past the comma before the next item, or past the closing bracket. */
  private hasNext(count: number, close: string): boolean {
    if (this.peek() === close) {
      this.at++;
      return false;
    }
    if (count >= MAX_NAMES) this.fail(tooMany('items in one list', MAX_NAMES));
    if (count > 0) this.take(',', 'a comma or a closing bracket');
    return true;
  }

  private string(): string {
    const { text, at: start } = this;
    let isEscaped = false;
    for (this.at++; text.charCodeAt(this.at) !== QUOTATION_MARK; ) {
      const code = text.charCodeAt(this.at);
      if (!(code >= SPACE)) this.expected('a closing quotation mark');
      if (code !== BACKSLASH) this.at++;
      else if (this.skip(ESCAPE)) isEscaped = true;
      else this.expected('an escape such as \\\\ or \\n');
    }
    this.at++;
    return isEscaped ? JSON.parse(text.slice(start, this.at)) : text.slice(start + 1, this.at - 1);
  }

  private peek(): string | undefined {
    let next = this.text[this.at];
    while (next === ' ' || next === '\n' || next === '\r' || next === '\t') next = this.text[++this.at];
    return next;
  }

  private take(character: string, description: string): void {
    if (this.peek() !== character) this.expected(description);
    this.at++;
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  private expected(what: string): never {
    if (this.at >= this.text.length) this.fail('the JSON ends early; the file may be truncated');
    const [word] = /^[\s\S][^\s,]*/.exec(this.text.slice(this.at, this.at + 40)) as RegExpExecArray;
    this.fail(`expected ${what}, found ${quote(word)}`);
  }

  private fail(cause: string): never {
    this.source.fail(cause, lineAt(this.text, this.at));
  }
}
