import { spawn, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { seeded } from '../../../test/support/random.js';

/** The built command: `npm test` builds it, and so does `npm run build`. */
const MAIN = fileURLToPath(new URL('../dist/main.js', import.meta.url));
export const EXAMPLE = fileURLToPath(new URL('../../../examples/worked-example.lp', import.meta.url));

/** A quoted URL, for the backends that tests write to import. */
export const NATIVE = JSON.stringify(
  new URL('../../../packages/backend-native/dist/index.js', import.meta.url),
);

const PATIENCE = { timeout: 60_000, killSignal: 'SIGKILL' } as const;

export function benders(args: string[], options: { cwd?: string; input?: string | Uint8Array } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, ...args], {
    ...options,
    ...PATIENCE,
    encoding: 'utf8',
  });
  return { code: status, stdout, stderr, json: () => JSON.parse(stdout) };
}

/** Starts the command. `until` resolves once stderr matches the pattern. */
export function startBenders(args: string[], cwd?: string) {
  const child = spawn(process.execPath, [MAIN, ...args], { cwd, ...PATIENCE });
  let stderr = '';
  child.stderr.on('data', (data) => {
    stderr += data;
  });
  const until = (pattern: RegExp) =>
    new Promise<void>((resolve) => child.stderr.on('data', () => pattern.test(stderr) && resolve()));
  const ended = new Promise<{ code: number | null; signal: string | null; stderr: string }>((resolve) =>
    child.on('close', (code, signal) => resolve({ code, signal, stderr })),
  );
  return { child, until, ended };
}

/** Many columns, each 1 at the optimum. */
export function wideModel(columns: number): string {
  const names = Array.from({ length: columns }, (_, col) => `column_${col}`);
  const bounds = names.map((name) => ` ${name} <= 1\n`).join('');
  return `Maximize\n ${names.join('\n + ')}\nSubject To\n column_0 <= 1\nBounds\n${bounds}End\n`;
}

/** A market split problem: points abound, but branching would take hours to prove the best. */
export function endlessModel(): string {
  const random = seeded(1);
  const names = Array.from({ length: 50 }, (_, col) => `x${col}`);
  const rows = [0, 1, 2, 3, 4, 5].map((row) => {
    const weights = names.map(() => random.int(1, 99));
    const half = Math.floor(weights.reduce((sum, weight) => sum + weight) / 2);
    return ` ${names.map((name, col) => `${weights[col]} ${name}`).join(' + ')} + under${row} - over${row} = ${half}\n`;
  });
  const misses = rows.map((_, row) => `under${row} + over${row}`).join(' + ');
  return `Minimize\n ${misses}\nSubject To\n${rows.join('')}Binary\n ${names.join(' ')}\nEnd\n`;
}
