// Bundles the command into dist/. Each `import()` becomes a file of its own, loaded when needed.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('.', import.meta.url)));
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
rmSync('dist', { recursive: true, force: true });

const { metafile } = await build({
  // The output is flat, so `new URL('name.js', import.meta.url)` finds any entry from any chunk.
  absWorkingDir: process.cwd(),
  entryPoints: {
    main: 'src/main.ts',
    'benders-thread': '@benders-ts/workers/benders-thread',
    'thread-backend': 'src/thread-backend.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  conditions: ['benders-source'],
  mainFields: ['module', 'main'],
  loader: { '.lp': 'text' },
  // The wrapped solvers are the user's to install, and glpk.js is under the GPL.
  external: Object.keys(manifest.peerDependencies),
  // Bundled CommonJS packages load Node's modules through `require`.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  // Reading and compiling the code is most of the start-up. Names stay, for stack traces and profiles.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  metafile: true,
  logLevel: 'warning',
});

// The licences of the bundled packages ask that their notices travel with the code.
const folders = Object.keys(metafile.inputs).flatMap(
  (path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [],
);
const notices = [...new Set(folders)].map((folder) => {
  const { name, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const notice = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  return `## ${name}\n\n${notice ? readFileSync(join(folder, notice), 'utf8') : license}\n`;
});
writeFileSync('dist/THIRD-PARTY-NOTICES.md', notices.join('\n'));
