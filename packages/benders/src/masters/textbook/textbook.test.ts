import { createBackend } from '@benders-ts/backend-native';
import { InputError } from '@benders-ts/core';
import { findViolations } from '@benders-ts/core/backend';
import { describe, expect, it } from 'vitest';
import { trap } from '../../../test/trap.js';
import { Affine } from '../../cuts/affine.js';
import { Run } from '../../run/run.js';
import { solve } from '../../solve.js';
import { narrow } from '../bisection/bracket.js';
import { bisect } from './bisection-steps.js';
import { TextbookMaster } from './textbook-master.js';

const native = await createBackend();

/** Returns the notes' points, in their order of preference, where they lie in F. */
const scripted = {
  ...native,
  integer: {
    ...native.integer,
    async findFeasible(program) {
      const points = [Float64Array.of(0, 0, 2), Float64Array.of(0, 0, 3)];
      const x = points.find((point) => findViolations(program, point).length === 0);
      return x ? { status: 'found', x } : native.integer.findFeasible(program);
    },
  },
};

const round = (value) => (Array.isArray(value) ? value.map(round) : Number(value.toFixed(4)) + 0);

async function eventsOf(name, backend, textbook) {
  const events = [];
  const result = await solve(trap(name), {
    backend,
    method: 'textbook',
    textbook,
    onProgress: (e) => events.push(e),
  });
  return { result, ofType: (type) => events.filter((event) => event.type === type) };
}

const tableRow = ({ alpha, beta, level, x, lifted }) =>
  round(x ? [alpha, beta, level, x, lifted] : [alpha, beta, level]);

describe('the worked example', () => {
  it.each([
    ['given', { firstDual: [0, 4 / 3] }],
    ['left to the default', {}],
  ])('gives the iteration table with u¹ %s', async (_, textbook) => {
    const { result, ofType } = await eventsOf('worked-example', scripted, textbook);
    const table = ofType('iteration').map((e) =>
      round([e.cut.coefficients, e.cut.rhs, e.x, e.estimate, e.duals, e.recourse, e.objective, e.bound]),
    );
    expect(table).toEqual([
      [[11.6667, 4.3333, 3.3333], 98.6667, [0, 0, 0], 98.6667, [2, 0], 80, 80, 90.1818],
      [[7, -1, -4], 80, [0, 0, 3], 88.6667, [0, 100], -100, 80, 88.6667],
      [[1985, 2175, 2470], 7400, [0, 0, 2], 88, [2, 0], 28, 88, 88],
    ]);
    expect(result).toMatchObject({ status: 'optimal', iterations: 3 });
    expect(round([result.objective, ...result.x])).toEqual([88, 0, 0, 2, 0, 3.5, 0, 0]);
  });

  it('gives the descent and the first bisection table', async () => {
    const { ofType } = await eventsOf('worked-example', scripted, {});
    const probes = ofType('probe').filter((probe) => probe.iteration === 2);
    const before = probes.filter((probe) => probe.phase !== 'bisection');
    expect(before.map(({ level, outcome }) => [round(level), outcome])).toEqual([
      [90.1818, 'empty'],
      [89.6818, 'empty'],
      [88.6818, 'empty'],
      [86.6818, 'found'],
    ]);
    expect(probes.filter((probe) => probe.phase === 'bisection').map(tableRow)).toEqual([
      [88, 88.6818, 88.3409, [0, 0, 3], 88.6667],
      [88.6667, 88.6818, 88.6742],
      [88.6667, 88.6742, 88.6705],
      [88.6667, 88.6705, 88.6686],
      [88.6667, 88.6686, 88.6676],
    ]);
  });

  it('gives the second bisection table, from the wide bracket', async () => {
    const probes = [];
    const onProgress = (event) => probes.push(event);
    const run = new Run(trap('worked-example'), { backend: scripted, onProgress });
    const master = new TextbookMaster(3, run, { epsilon: 0.001, step: 0.5, descent: 'doubling' });
    for (const [p, ...row] of [
      [296 / 3, 35 / 3, 13 / 3, 10 / 3],
      [80, 7, -1, -4],
    ]) {
      const cut = new Affine(3);
      cut.slope.set(row);
      cut.constant = -p;
      master.cuts.push(cut);
    }
    const bracket = { alpha: 50 - 992 / 11, beta: -992 / 11 };
    narrow(bracket, bracket.alpha, master.lifted(Float64Array.of(0, 0, 1)));
    await bisect(bracket, master.probeFor(2), 0.001);
    expect(probes.map(tableRow)).toEqual([
      [84, 90.1818, 87.0909, [0, 0, 2], 88],
      [88, 90.1818, 89.0909],
      [88, 89.0909, 88.5455, [0, 0, 3], 88.6667],
      [88.6667, 89.0909, 88.8788],
      [88.6667, 88.8788, 88.7727],
      [88.6667, 88.7727, 88.7197],
      [88.6667, 88.7197, 88.6932],
      [88.6667, 88.6932, 88.6799],
      [88.6667, 88.6799, 88.6733],
      [88.6667, 88.6733, 88.67],
      [88.6667, 88.67, 88.6683],
      [88.6667, 88.6683, 88.6675],
    ]);
  });

  it.each([
    ['geometric', [89.1818, 88.1818]],
    ['linear', [89.6818, 89.1818, 88.6818, 88.1818]],
  ])('steps down by the %s rule', async (descent, levels) => {
    const { result, ofType } = await eventsOf('worked-example', native, { descent });
    const steps = ofType('probe').filter((probe) => probe.iteration === 2 && probe.phase === 'descent');
    expect(steps.map((probe) => round(probe.level))).toEqual(levels);
    expect(result.objective).toBeCloseTo(88, 9);
  });

  it('keeps the best point, not the last, when it is stopped', async () => {
    const result = await solve(trap('worked-example'), {
      backend: native,
      method: 'textbook',
      maxIterations: 2,
    });
    expect(result.status).toBe('iteration-limit');
    expect(round([result.objective, ...result.x])).toEqual([80, 0, 0, 0, 0, 10, 0, 0]);
  });
});

describe.each([
  ['duals-above-big-l', 14100],
  ['big-l-hides-infeasibility', 500.5],
])('%s', (name, optimum) => {
  it('says that L is too small', async () => {
    const { result } = await eventsOf(name, native, {});
    expect(result.status).toBe('numerical-trouble');
    expect(result.message).toContain('L is too small');
  });

  it('is solved with a larger L', async () => {
    const { result } = await eventsOf(name, native, { dualCap: 1e5 });
    expect(result.status).toBe('optimal');
    expect(result.objective).toBeCloseTo(optimum, 6);
  });
});

it.each([
  ['dual-empty-infeasible', 'infeasible'],
  ['dual-empty-unbounded', 'unbounded'],
  ['integer-infeasible', 'infeasible'],
  ['unbounded-along-integers', 'unbounded'],
])('calls %s %s', async (name, status) => {
  expect((await eventsOf(name, native, {})).result.status).toBe(status);
});

it('refuses a negative column by name, and a first dual point that is not one', async () => {
  await expect(eventsOf('free-recourse', native, {})).rejects.toThrow(/"y"/);
  await expect(eventsOf('worked-example', native, { firstDual: [0, 1] })).rejects.toThrow(InputError);
  await expect(eventsOf('worked-example', native, { firstDual: [2] })).rejects.toThrow(/1 values/);
});
