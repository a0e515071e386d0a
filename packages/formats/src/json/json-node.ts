import { InputError } from '@benders-ts/core';
import { FormatError, quote } from '../format-error.js';
import { Source } from '../source.js';
import { decodeText } from '../text/encoding.js';
import { asBound, INFINITY_AS_WRITTEN } from '../text/numbers.js';
import { senseOf } from '../text/sense.js';
import { DeferredArray, JsonParser, type JsonPath } from './syntax.js';

/** Throws for a fault at a path. */
type Reporter = (cause: string, path: JsonPath) => never;

function isList(value: unknown): value is Iterable<unknown> {
  return Array.isArray(value) || value instanceof DeferredArray;
}

/** A value that knows where it stands in its document, so that a complaint about it can say so. */
export class JsonNode {
  private members: Map<string, unknown> | undefined;

  constructor(
    readonly value: unknown,
    private readonly parent: JsonNode | Reporter,
    private readonly key: string | number = '',
  ) {}

  /** Null counts as absent. */
  get isAbsent(): boolean {
    return this.value === undefined || this.value === null;
  }

  fail(cause: string): never {
    const path: (string | number)[] = [];
    let node: JsonNode = this;
    for (; node.parent instanceof JsonNode; node = node.parent) path.unshift(node.key);
    const steps = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`)).join('');
    return node.parent(path.length === 0 ? cause : `${steps.replace(/^\./, '')}: ${cause}`, path);
  }

  /** Runs a step whose InputError is this value's fault. */
  blame<T>(step: () => T): T {
    try {
      return step();
    } catch (error) {
      if (error instanceof InputError && !(error instanceof FormatError)) this.fail(error.message);
      throw error;
    }
  }

  get(key: string): JsonNode {
    return new JsonNode(this.object().get(key), this, key);
  }

  /** An absent object has no keys. */
  keys(): string[] {
    return this.isAbsent ? [] : [...this.object().keys()];
  }

  /** A misspelt key would otherwise change the model in silence. */
  allowKeys(allowed: readonly string[]): void {
    for (const key of this.object().keys()) {
      if (!allowed.includes(key)) this.get(key).fail(`unknown key; expected one of ${allowed.join(', ')}`);
    }
  }

  /** For shapes of other tools, which pass over what they do not know. */
  warnOfOtherKeys(known: ReadonlySet<string>, source: Source, what: string): void {
    const other = this.keys().find((key) => !known.has(key));
    if (other !== undefined) source.warn(what, `${quote(other)} is not ${what}, so it is ignored`);
  }

  /** An absent array has no items. */
  *items(): Generator<JsonNode> {
    if (this.isAbsent) return;
    if (!isList(this.value)) this.expected('an array');
    let index = 0;
    for (const item of this.value) yield new JsonNode(item, this, index++);
  }

  string(): string {
    return typeof this.value === 'string' ? this.value : this.expected('a string');
  }

  oneOf<const T>(choices: readonly T[]): T {
    if (choices.includes(this.value as T)) return this.value as T;
    return this.expected(choices.map((choice) => JSON.stringify(choice)).join(' or '));
  }

  /** `min` or `max`, in any case and perhaps written out. */
  sense(): 'min' | 'max' {
    const sense = typeof this.value === 'string' ? senseOf(this.value) : undefined;
    return sense ?? this.expected('"min" or "max"');
  }

  /** The fallback is for a missing key only: null is how JSON.stringify writes NaN. */
  finite(fallback?: number): number {
    const value = this.value === undefined ? fallback : this.value;
    return typeof value === 'number' && Math.abs(value) < INFINITY_AS_WRITTEN
      ? value
      : this.expected('a finite number');
  }

  /** Null is the infinity `none`. Without a fallback the key must be there. */
  bound(none: number, fallback?: number): number {
    const value = this.value === null ? none : (this.value ?? fallback);
    return typeof value === 'number' && !Number.isNaN(value) ? asBound(value) : this.expected('a number');
  }

  expected(what: string): never {
    const { value } = this;
    if (value === undefined) this.fail(`expected ${what}, but it is missing`);
    if (typeof value === 'object' && value !== null) {
      this.fail(`expected ${what}, found ${isList(value) ? 'an array' : 'an object'}`);
    }
    this.fail(`expected ${what}, found ${typeof value === 'string' ? quote(value) : String(value)}`);
  }

  private object(): Map<string, unknown> {
    const { value } = this;
    if (value instanceof Map) return value;
    if (typeof value !== 'object' || value === null || isList(value)) this.expected('an object');
    this.members ??= new Map(Object.entries(value));
    return this.members;
  }
}

/** The root of an object that came from no file. */
export function rootOfValue(value: unknown, source: Source): JsonNode {
  return new JsonNode(value, (cause) => source.fail(cause));
}

export function rootOfText(text: string, source: Source): JsonNode {
  return new JsonNode(new JsonParser(text, source).parse(), (cause, path) =>
    source.fail(cause, new JsonParser(text, source, path).lineOfWanted()),
  );
}

/** `JSON.parse` for a file in any encoding. A syntax error or a repeated key gives a FormatError with its line. */
export function parseJson(input: Uint8Array | string, fileName?: string): unknown {
  const text = decodeText(input, fileName);
  new JsonParser(text, new Source({ fileName })).parse();
  return JSON.parse(text);
}
