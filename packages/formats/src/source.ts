import { FormatError, locate } from './format-error.js';

export interface SourceOptions {
  /** Shown in errors and warnings. */
  readonly fileName?: string;
  /** Told of whatever was read in a way that the author may not have meant. */
  readonly onWarning?: (message: string) => void;
}

/** Where text came from, and so where its errors and warnings go. */
export class Source {
  private readonly warned = new Set<string>();

  constructor(readonly options: SourceOptions) {}

  fail(cause: string, line?: number): never {
    throw new FormatError(cause, this.options.fileName, line);
  }

  /** Only the first warning of each kind is passed on, since a file may earn it a million times. */
  warn(kind: string, message: string, line?: number): void {
    if (this.warned.has(kind)) return;
    this.warned.add(kind);
    this.options.onWarning?.(locate(message, this.options.fileName, line));
  }
}
