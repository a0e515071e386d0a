// Turns the viewer and the style sheet into strings of one module, so that a program can write a
// self-contained page without reading any file, even after it has been bundled itself.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { buildSync } from 'esbuild';

/** @param {string} entry */
function bundle(entry) {
  return buildSync({ entryPoints: [entry], bundle: true, minify: true, write: false }).outputFiles[0].text;
}

const plot = createRequire(import.meta.url).resolve('@observablehq/plot');
const d3 = createRequire(plot).resolve('d3');
const licences = [plot, d3].map((main) => readFileSync(join(dirname(main), '..', 'LICENSE'), 'utf8'));
const script = `/* Observable Plot and D3\n\n${licences.join('\n')}*/\n${bundle('src/viewer/element.ts')}`;

writeFileSync(
  'dist/page/assets.js',
  `export const script = ${JSON.stringify(script)};\n` +
    `export const style = ${JSON.stringify(bundle('src/style.css'))};\n`,
);
