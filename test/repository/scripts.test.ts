import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { listDeclarations } from '../../scripts/api/declarations.js';
import { countResults } from '../../scripts/tasks/test.js';
import { scratchFolder } from '../support/scratch-folder.js';

describe('the last line of npm test', () => {
  const file = (status: string, ...tests: string[]) => ({
    status,
    assertionResults: tests.map((status) => ({ status })),
  });

  it('counts tests by their outcome', () => {
    const files = [file('passed', 'passed', 'skipped'), file('failed', 'passed', 'failed', 'failed')];
    expect(countResults(files, false)).toEqual({ passed: 2, failed: 2, skipped: 1 });
  });

  it('counts a file that did not load, and a run that crashed, as failures', () => {
    expect(countResults([file('failed'), file('failed')], false).failed).toBe(2);
    expect(countResults([file('passed', 'passed')], false).failed).toBe(1);
  });
});

describe('the API listing', () => {
  const listing = (files: Record<string, string>) =>
    listDeclarations(join(scratchFolder(files), 'index.d.ts'));

  it('holds what the exports lead to, and nothing else', () => {
    const text = listing({
      'index.d.ts': "export { run as start } from './run.js';\nexport * from './pool.js';\n",
      'run.d.ts':
        "import type { Limits } from './limits.js';\n/** Runs. */\nexport declare function run(hidden: Limits): void;\nexport declare function hidden(): void;\n",
      'limits.d.ts': 'export interface Limits {\n    /** Seconds. */\n    time: number;\n}\n',
      'pool.d.ts': 'export declare class Pool {\n    private rows;\n    size(): number;\n}\n',
    });
    expect(text).toBe(
      'export Pool\nexport start\n\ninterface Limits {\n    time: number;\n}\nclass Pool {\n    size(): number;\n}\nfunction run(hidden: Limits): void;\n',
    );
  });

  it('refuses an export that it cannot follow', () => {
    expect(() => listing({ 'index.d.ts': "export * as all from './run.js';\n" })).toThrow('cannot follow');
  });
});
