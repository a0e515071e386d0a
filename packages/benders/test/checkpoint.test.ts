import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createBackend as createHighs } from '@benders-ts/backend-highs';
import { createBackend } from '@benders-ts/backend-native';
import { afterAll, describe, expect, it } from 'vitest';
import { disagreement } from '../../../test/support/fixtures.js';
import { solve } from '../src/index.js';
import { checkpointFile } from '../src/node.js';
import { trap } from './trap.js';
import { warehouses } from './warehouses.js';

const backend = await createBackend();
const highs = await createHighs();
const model = warehouses({ seed: 5, sites: 14, clients: 14, scenarios: 2, slack: 2.5 });
const expected = await solve(model, { backend: highs, method: 'whole', gap: 0 });
const exact = { backend, method: 'tree', gap: 1e-7 };

/** A store that keeps every text that it was given. */
function memory(text = undefined) {
  const texts = text === undefined ? [] : [text];
  return { texts, seconds: 0, load: async () => texts.at(-1), save: async (saved) => void texts.push(saved) };
}

async function stoppedAfter(maxIterations, options = {}) {
  const checkpoint = memory();
  const result = await solve(model, { ...exact, maxIterations, checkpoint, ...options });
  return { result, text: checkpoint.texts.at(-1) };
}

const { iterations } = await solve(model, exact);
const late = await stoppedAfter(iterations - 5);

describe('resuming', () => {
  it('reaches the optimum from a stop at any iteration', async () => {
    for (let stop = 0; stop < iterations; stop += 3) {
      const { text } = await stoppedAfter(stop);
      const result = await solve(model, { ...exact, checkpoint: memory(text) });
      expect(disagreement(result, expected), `after ${stop}`).toBeUndefined();
      expect(result.warnings).toEqual([]);
    }
  });

  it('goes on in the open nodes rather than start again', async () => {
    expect(late.result.status).toBe('iteration-limit');
    expect(JSON.parse(late.text).state.master.frontier.nodes.length).toBeGreaterThan(0);
    const checkpoint = memory(late.text);
    expect((await solve(model, { ...exact, checkpoint })).iterations).toBeLessThan(iterations);
    expect(await solve(model, { ...exact, checkpoint })).toMatchObject({
      status: 'optimal',
      iterations: 0,
      nodes: 0,
    });
  });

  it.each([
    ['another backend', { backend: highs }],
    ['bisection', { method: 'bisection' }],
    ['iterative', { method: 'iterative' }],
    ['whole', { method: 'whole' }],
  ])('works with %s', async (_, options) => {
    const result = await solve(model, { ...exact, ...options, checkpoint: memory(late.text) });
    expect(disagreement(result, expected)).toBeUndefined();
  });

  it('searches again what a wider gap had discarded', async () => {
    const { result, text } = await stoppedAfter(Infinity, { gap: 0.2 });
    expect(result.gap).toBeGreaterThan(1e-4);
    expect(
      disagreement(await solve(model, { ...exact, checkpoint: memory(text) }), expected),
    ).toBeUndefined();
  });

  it('drops the cuts, and says so, when the model is split differently', async () => {
    const result = await solve(model, { ...exact, disable: ['multi-cut'], checkpoint: memory(late.text) });
    expect(disagreement(result, expected)).toBeUndefined();
    expect(result.warnings).toEqual([expect.stringContaining('splits the model differently')]);
  });

  it('loses nothing when it is stopped again at once', async () => {
    const checkpoint = memory(late.text);
    await solve(model, { ...exact, timeLimit: 0, checkpoint });
    const [before, after] = [late.text, checkpoint.texts.at(-1)].map((text) => JSON.parse(text).state);
    expect(after).toMatchObject({
      best: before.best,
      bound: before.bound,
      master: { frontier: before.master.frontier },
    });
  });

  it('opens format version 1 whole', async () => {
    const text = readFileSync(new URL('fixtures/checkpoint-1.json', import.meta.url), 'utf8');
    const result = await solve(model, { ...exact, checkpoint: memory(text) });
    expect(disagreement(result, expected)).toBeUndefined();
    expect(result.warnings).toEqual([]);
  });
});

describe('a checkpoint file', () => {
  const folder = mkdtempSync(join(tmpdir(), 'benders-checkpoint-'));
  const path = join(folder, 'run.json');
  afterAll(() => rmSync(folder, { recursive: true }));

  it.each([
    ['cut short', late.text.slice(0, 500), /cut short/],
    ['empty', '', /empty/],
    ['changed in one digit', late.text.replace(/"bound":\d/, '"bound":99'), /checksum/],
    ['something else', '{"backend": "glpk"}', /not a checkpoint/],
    ['from a later release', late.text.replace('"version":1', '"version":2'), /version 2/],
  ])('is refused and left alone if it is %s', async (_, text, cause) => {
    writeFileSync(path, text);
    await expect(solve(model, { ...exact, checkpoint: checkpointFile(path) })).rejects.toThrow(cause);
    expect(readFileSync(path, 'utf8')).toBe(text);
  });

  it("is refused if it is another model's, though only one cost differs", async () => {
    writeFileSync(path, late.text);
    const other = { ...model, cost: model.cost.map((cost, j) => (j === 40 ? cost + 1 : cost)) };
    await expect(solve(other, { ...exact, checkpoint: checkpointFile(path) })).rejects.toThrow(
      /another model/,
    );
  });

  it('leaves no draft behind, not even that of a killed run', async () => {
    rmSync(path);
    writeFileSync(`${path}.99999999.draft`, 'half');
    await solve(model, { ...exact, checkpoint: checkpointFile(path) });
    expect(readdirSync(folder)).toEqual(['run.json']);
  });

  it('costs only a warning if it cannot be written', async () => {
    const checkpoint = {
      ...memory(),
      save: () => Promise.reject(new Error('ENOSPC: no space left on device')),
    };
    const result = await solve(trap('worked-example'), { ...exact, checkpoint });
    expect(result).toMatchObject({ status: 'optimal', warnings: [expect.stringContaining('no space left')] });
  });
});
