import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch-folder.js';
import { BackendNotInstalledError, loadBackend } from './load-backend.js';

const PARTS =
  "{ name: 'mine', capabilities: {}, lp: { open() {} }, integer: { findFeasible() {}, optimize() {} } }";
const MODULE = `export const createBackend = async () => (${PARTS});`;
const IMPORT_ONLY = JSON.stringify({ name: '@me/solver', type: 'module', exports: { import: './lib.js' } });

describe('loadBackend', () => {
  it('loads a file, a file URL, a CommonJS folder and a package folder', async () => {
    const folder = scratchFolder({
      'mine.mjs': MODULE,
      'old/index.js': `module.exports = { createBackend: () => (${PARTS}) };`,
      'new/package.json': IMPORT_ONLY,
      'new/lib.js': MODULE,
    });
    const paths = ['mine.mjs', 'old', 'new'].map((name) => join(folder, name));
    for (const name of [...paths, pathToFileURL(paths[0]).href])
      expect((await loadBackend(name)).name).toBe('mine');
  });

  it('finds a package from the given folder, though it can only be imported', async () => {
    const folder = scratchFolder({
      'node_modules/@me/solver/package.json': IMPORT_ONLY,
      'node_modules/@me/solver/lib.js': MODULE,
    });
    expect((await loadBackend('@me/solver', join(folder, 'models'))).name).toBe('mine');
  });

  it('gives the install command of a package that is not there', async () => {
    const error = await loadBackend('@me/solver/backend').catch((error) => error);
    expect(error).toBeInstanceOf(BackendNotInstalledError);
    expect(error.message).toContain('`npm install @me/solver`');
  });

  it.each(['x; echo y', 'data:text/javascript,0', '--global'])(
    'neither loads nor offers to install %j',
    async (name) => {
      await expect(loadBackend(name)).rejects.toThrow("is neither a package's name nor a file");
    },
  );

  it.each([
    ['export const other = 1;', 'exports no createBackend function'],
    ["export const createBackend = () => ({ name: 'half', capabilities: {} });", 'returned has no lp.open'],
    ["export function createBackend() { throw new Error('no licence'); }", 'failed to load: no licence'],
  ])('says what is wrong with %j', async (code, message) => {
    await expect(loadBackend(join(scratchFolder({ 'b.mjs': code }), 'b.mjs'))).rejects.toThrow(message);
  });

  it('says that a path leads nowhere', async () => {
    await expect(loadBackend('./absent.js')).rejects.toThrow(/absent\.js: no such file/);
  });
});
