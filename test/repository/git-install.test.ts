import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { ROOT } from '../../scripts/tasks/workspace.js';
import { scratchFolder } from '../support/scratch-folder.js';

/** The sources as they are now, committed or not, in a repository of their own. */
function snapshot(): string {
  const folder = scratchFolder();
  const generated = /^(node_modules|dist|\.turbo)$/;
  for (const entry of readdirSync(ROOT)) {
    if (entry === '.git' || generated.test(entry)) continue;
    cpSync(join(ROOT, entry), join(folder, entry), {
      recursive: true,
      filter: (path) => !generated.test(basename(path)),
    });
  }
  const identity = [
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    '-c',
    'commit.gpgsign=false',
  ];
  for (const args of [
    ['init', '-q'],
    ['add', '.'],
    [...identity, 'commit', '-qm', 'Snapshot'],
  ]) {
    execFileSync('git', args, { cwd: folder });
  }
  return folder;
}

it('npm install of the git repository gives a benders command, and no wrapped solver', () => {
  const cwd = scratchFolder({ 'package.json': '{}' });
  const run = (command: string, ...args: string[]) => spawnSync(command, args, { cwd, encoding: 'utf8' });
  const installed = run(
    'npm',
    'install',
    '--prefer-offline',
    '--loglevel=error',
    `git+${pathToFileURL(snapshot())}`,
  );
  expect(installed.status, installed.stderr).toBe(0);
  expect(readdirSync(join(cwd, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual([
    'benders-ts',
  ]);

  const solve = (...flags: string[]) =>
    run(
      join(cwd, 'node_modules/.bin/benders'),
      'solve',
      join(ROOT, 'examples/worked-example.lp'),
      '--json',
      ...flags,
    );
  expect(JSON.parse(solve().stdout).objective).toBeCloseTo(88, 6);

  const twoBlocks = 'min\n x + a + b + c + d\nst\n x + a + b >= 2\n x + c + d >= 3\ngeneral\n x\nend\n';
  writeFileSync(join(cwd, 'two.lp'), twoBlocks);
  const threaded = run(
    join(cwd, 'node_modules/.bin/benders'),
    ...'solve two.lp --method tree --threads 2 --json'.split(' '),
  );
  expect(JSON.parse(threaded.stdout)).toMatchObject({ blocks: 2, objective: expect.closeTo(3, 6) });

  const refused = solve('--backend', 'highs');
  expect(refused.status).toBe(2);
  expect(refused.stderr).toMatch(/`npm install @benders-ts\/backend-highs`, or `npm install highs`/);
  cpSync(join(ROOT, 'node_modules/highs'), join(cwd, 'node_modules/highs'), {
    recursive: true,
    dereference: true,
  });
  expect(JSON.parse(solve('--backend', 'highs').stdout)).toMatchObject({
    status: 'optimal',
    backend: 'highs',
  });
}, 300_000);
