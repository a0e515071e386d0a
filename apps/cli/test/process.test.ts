import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { endlessModel } from '../../../test/support/endless-model.js';
import { scratchFolder } from '../../../test/support/scratch-folder.js';
import { benders, EXAMPLE, NATIVE, startBenders, wideModel } from './run-command.js';

describe('Ctrl-C', () => {
  it.each(['native', 'highs'])(
    'on %s gives the best point and a bound, with exit code 1',
    async (backend) => {
      const cwd = scratchFolder({ 'm.lp': endlessModel() });
      const { child, until, ended } = startBenders(
        ['solve', 'm.lp', '--json', '--backend', backend, '--solution', 'x.sol'],
        cwd,
      );
      const output = text(child.stdout);
      await until(/best \d/);
      child.kill('SIGINT');
      expect((await ended).code).toBe(1);
      const { status, objective, bound } = JSON.parse(await output);
      expect(status).toBe('interrupted');
      expect(bound).toBeLessThan(objective);
      expect(benders(['check', 'm.lp', 'x.sol'], { cwd }).code).toBe(0);
    },
  );

  it('ends the process the second time, though the backend holds the thread', async () => {
    const cwd = scratchFolder({
      'stuck.mjs': `import * as native from ${NATIVE};
        const optimize = (_, { signal }) => new Promise(() => {
          signal.addEventListener('abort', () => { console.error('stuck'); for (;;); });
          setInterval(() => console.error('waiting'), 10);
        });
        const integer = { optimize, findFeasible: optimize };
        export const createBackend = async () => ({ ...(await native.createBackend()), integer });`,
    });
    const { child, until, ended } = startBenders(
      ['solve', EXAMPLE, '--method', 'whole', '--backend', './stuck.mjs'],
      cwd,
    );
    await until(/waiting/);
    child.kill('SIGINT');
    await until(/stuck/);
    child.kill('SIGINT');
    expect((await ended).signal).toBe('SIGINT');
  });
});

describe('the output', () => {
  const COLUMNS = 20_000;
  const solveWide = () =>
    startBenders(['solve', 'm.lp', '--json', '--quiet'], scratchFolder({ 'm.lp': wideModel(COLUMNS) }));

  it('arrives whole through a slow pipe', async () => {
    const { child } = solveWide();
    await once(child.stdout, 'readable');
    await sleep(200);
    expect(Object.keys(JSON.parse(await text(child.stdout)).values)).toHaveLength(COLUMNS);
  });

  it('ends quietly when its reader has gone', async () => {
    const { child, ended } = solveWide();
    child.stdout.destroy();
    expect(await ended).toMatchObject({ code: 0, stderr: '' });
  });

  it('holds every value when the solution file turns out to be unwritable', () => {
    const cwd = scratchFolder({
      'm.lp': wideModel(100),
      'out/old.sol': '',
      'tidy.mjs': `import { rmSync } from 'node:fs'; rmSync('out', { recursive: true }); export * from ${NATIVE};`,
    });
    const { code, stdout, stderr } = benders(
      ['solve', 'm.lp', '--backend', 'tidy.mjs', '--solution', 'out/x.sol'],
      { cwd },
    );
    expect(stdout.match(/column_\d+ +1\n/g)).toHaveLength(100);
    expect(stderr).toMatch(/benders: .*out\/x\.sol/);
    expect(code).toBe(2);
  });
});
