import { appendFileSync, existsSync, mkdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '@benders-ts/core';
import type { Contestant } from '../contestants.js';
import type { Measurement, Settings } from '../run/job.js';

/** Of the journal and of results.json. */
export const FORMAT_VERSION = 1;

export interface Run extends Measurement {
  readonly model: string;
  readonly contestant: Contestant;
}

export function describeMachine(): string {
  const cpu = cpus()[0]?.model ?? process.arch;
  return `${cpu}, ${availableParallelism()} cores, ${process.platform}, Node ${process.versions.node}`;
}

/** The runs of a bench, on disk as soon as each ends: a line of settings, then a line of JSON for each. */
export class Journal {
  private readonly file: string;
  private readonly earlier = new Map<string, Run>();

  constructor(folder: string, settings: Settings, resume: boolean) {
    this.file = join(folder, 'runs.jsonl');
    if (!existsSync(this.file)) {
      mkdirSync(folder, { recursive: true });
      writeFileSync(this.file, `${JSON.stringify({ version: FORMAT_VERSION, settings })}\n`);
    } else if (resume) this.load(settings);
    else
      throw new InputError(
        `${folder} holds an earlier bench; add --resume to go on with it, or choose another --out`,
      );
  }

  /** The same run from before the bench was resumed. */
  find(model: string, contestant: Contestant): Run | undefined {
    return this.earlier.get(JSON.stringify([model, contestant]));
  }

  add(run: Run): void {
    appendFileSync(this.file, `${JSON.stringify(run)}\n`);
  }

  private load(settings: Settings): void {
    const bytes = readFileSync(this.file);
    // A bench that was killed may have left half a line.
    const end = bytes.lastIndexOf('\n') + 1;
    const lines = bytes.toString('utf8', 0, end).split('\n').slice(0, -1);
    const [header, ...runs] = lines.map((line, index) => {
      try {
        return JSON.parse(line);
      } catch {
        throw new InputError(`${this.file}:${index + 1}: the line is damaged`);
      }
    });
    if (header?.version !== FORMAT_VERSION) {
      throw new InputError(`${this.file} is not a bench journal of version ${FORMAT_VERSION}`);
    }
    if (!isDeepStrictEqual(header.settings, settings)) {
      throw new InputError(`${this.file} was made with other settings: ${JSON.stringify(header.settings)}`);
    }
    truncateSync(this.file, end);
    for (const run of runs as Run[]) this.earlier.set(JSON.stringify([run.model, run.contestant]), run);
  }
}
