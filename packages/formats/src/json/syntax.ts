import { quote } from '../format-error.js';
import type { Source } from '../source.js';
import { BACKSLASH, SPACE } from '../text/characters.js';
import { lineAt } from '../text/lines.js';

export type JsonPath = readonly (string | number)[];

const QUOTATION_MARK = 0x22;
const MAX_DEPTH = 100;
const LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/**
 * Walks JSON text for what `JSON.parse` does not tell: the line of a fault or of a value, and a
 * repeated key, whose first value it would drop in silence.
 */
export class JsonWalker {
  /** Where the deepest value on the wanted path begins. */
  private found = 0;
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly source: Source,
    private readonly wanted: JsonPath = [],
  ) {}

  /** Fails on any fault, and returns the line of the wanted path. */
  walk(): number {
    this.value(0, true);
    if (this.peek() !== undefined) this.expected('the end of the file');
    return lineAt(this.text, this.found);
  }

  private value(depth: number, isWanted: boolean): void {
    const first = this.peek();
    if (isWanted) this.found = this.at;
    if (depth > MAX_DEPTH) this.fail(`the JSON is nested more than ${MAX_DEPTH} deep`);
    if (first === '{' || first === '[') this.container(depth, isWanted, first === '{');
    else if (first === '"') this.string();
    else if (!this.skip(LITERAL)) this.expected('a JSON value');
  }

  private container(depth: number, isWanted: boolean, isObject: boolean): void {
    const close = isObject ? '}' : ']';
    const keys = isObject ? new Set<string>() : undefined;
    this.at++;
    for (let index = 0; this.peek() !== close; index++) {
      if (index > 0) this.take(',', `"," or "${close}"`);
      const key = keys === undefined ? index : this.key(keys);
      this.value(depth + 1, isWanted && this.wanted[depth] === key);
    }
    this.at++;
  }

  private key(keys: Set<string>): string {
    if (this.peek() !== '"') {
      const isDecimal = /^\d,\d/.test(this.text.slice(this.at - 2, this.at + 1));
      this.expected(
        `a key in double quotes${isDecimal ? ' (numbers take a point, not a decimal comma)' : ''}`,
      );
    }
    const start = this.at;
    this.string();
    const inner = this.text.slice(start + 1, this.at - 1);
    const key: string = inner.includes('\\') ? JSON.parse(`"${inner}"`) : inner;
    if (keys.has(key)) this.fail(`duplicate name ${quote(key)}`);
    keys.add(key);
    this.take(':', '":"');
    return key;
  }

  private string(): void {
    const { text } = this;
    for (this.at++; text.charCodeAt(this.at) !== QUOTATION_MARK; ) {
      const code = text.charCodeAt(this.at);
      if (!(code >= SPACE)) this.expected('a closing quotation mark');
      if (code !== BACKSLASH) this.at++;
      else if (!this.skip(ESCAPE)) this.expected('an escape such as \\\\ or \\n');
    }
    this.at++;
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
