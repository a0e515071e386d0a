import { spawn, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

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
