import { formatModel } from '@benders-ts/formats';
import { describe, expect, it } from 'vitest';
import { warehouses } from '../../../packages/benders/test/warehouses.js';
import { scratchFolder } from '../../../test/support/scratch-folder.js';
import { benders, NATIVE } from './run-command.js';

const FILES = {
  'm.mps': formatModel(warehouses({ seed: 2, sites: 4, clients: 5, scenarios: 6, slack: 2 }), 'mps'),
  'dies.mjs': `import { isMainThread } from 'node:worker_threads';
    export { createBackend } from ${NATIVE};
    if (!isMainThread) process.exit(9);`,
};

const solve = (...flags: string[]) =>
  benders(['solve', 'm.mps', '--method', 'tree', '--json', '--quiet', ...flags], {
    cwd: scratchFolder(FILES),
  });

describe('--threads', () => {
  it.each(['native', 'jslp'])('changes nothing in the result on backend %s', (backend) => {
    const [alone, shared] = ['1', '3'].map((threads) =>
      solve('--backend', backend, '--threads', threads).json(),
    );
    const { objective, iterations, values } = alone;
    expect(shared).toMatchObject({ status: 'optimal', objective, iterations, values });
  });

  it('reports a thread that dies in one line', () => {
    expect(solve('--subproblem-backend', './dies.mjs', '--threads', '2')).toMatchObject({
      code: 3,
      stdout: '',
      stderr: 'benders: a worker thread died: it exited with code 9\n',
    });
  });

  it('by default starts no thread for a short run', () => {
    expect(solve('--subproblem-backend', './dies.mjs')).toMatchObject({ code: 0, stderr: '' });
  });
});
