import { InputError } from '@benders-ts/core';

/** Prefixes a message with its place. Control characters are spelled out, so it is safe on a terminal. */
export function locate(text: string, file: string | undefined, line: number | undefined): string {
  const place = [file, line === undefined ? undefined : `line ${line}`].filter((part) => part !== undefined);
  const message = place.length === 0 ? text : `${place.join(', ')}: ${text}`;
  return message.replace(/\p{Cc}/gu, (c) => `\\x${c.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** A file that cannot be read or written. The message holds the file, the line and the cause. */
export class FormatError extends InputError {
  override readonly name: string = 'FormatError';
  /** The cause alone, without the place. */
  override readonly cause: string;
  readonly file: string | undefined;
  /** Counted from 1. Undefined when the fault lies in no one line. */
  readonly line: number | undefined;

  constructor(cause: string, file?: string, line?: number) {
    super(locate(cause, file, line));
    this.cause = cause;
    this.file = file;
    this.line = line;
  }
}

const LONGEST_QUOTE = 80;

/** A piece of the user's text for a message. */
export function quote(text: string): string {
  return `"${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}"`;
}

export function unsupported(feature: string): string {
  return `${feature} are not supported: only linear models with continuous and integer columns can be solved`;
}
