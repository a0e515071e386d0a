import { dot, rowActivity, rowsOf } from '@benders-ts/core/backend';
import { describe, expect, it } from 'vitest';
import { disagreement } from '../../../../test/support/fixtures.js';
import { seeded } from '../../../../test/support/random.js';
import { facilityMaster } from '../../test/facility.js';
import { FAMILIES, toProgram } from '../../test/families.js';
import { distorted, lp } from '../../test/lp-solvers.js';
import { allPoints } from '../../test/reference.js';
import { branchAndCut } from '../branch-and-cut.js';
import type { LazyConstraints } from '../options.js';

const row = (terms: number[], lower: number) => ({
  index: Int32Array.from(terms.keys()),
  value: Float64Array.from(terms),
  lower,
  upper: Infinity,
});

describe('lazy constraints', () => {
  it.each([1e-3, 1, 1e6])('solve facility location with costs times %d to a gap of 1e-9', async (scale) => {
    for (let seed = 0; seed < 12; seed++) {
      const { program, lazy, cuts, optimum } = facilityMaster(seeded(seed), 9, 20, scale);
      const result = await branchAndCut(program, lp, {
        lazy: seed % 2 ? lazy : { judge: lazy.judge },
        cuts,
        gap: 1e-9,
        absGap: 0,
      });
      expect(result.status).toBe('optimal');
      expect(result.objective / optimum).toBeCloseTo(1, 9);
      expect(result.bound / optimum).toBeCloseTo(1, 8);
    }
  });

  it('close a gap of 1e-9 over hundreds of θ with noisy points, and show only clean points to the judge', async () => {
    const random = seeded(1);
    const { program, lazy, cuts, optimum } = facilityMaster(random, 6, 300, 1e-2);
    const noisy = distorted((result) =>
      result.status === 'optimal'
        ? { ...result, x: result.x.map((v) => v + 2e-7 * (random.next() - 0.5)) }
        : result,
    );
    const judge: LazyConstraints['judge'] = (x, context) => {
      expect(x.subarray(0, 6).every((value) => value === 0 || value === 1)).toBe(true);
      return lazy.judge(x, context);
    };
    const result = await branchAndCut(program, noisy, { lazy: { judge }, cuts, gap: 1e-9, absGap: 0 });
    expect(result.status).toBe('optimal');
    expect(result.objective / optimum).toBeCloseTo(1, 9);
  });

  it('may be all the rows, each given only once', async () => {
    for (let seed = 0; seed < 30; seed++) {
      const model = FAMILIES[seed % 2 ? 'knapsacks' : 'covering'](seeded(seed), 9);
      const whole = toProgram(model);
      const rows = rowsOf(whole);
      const untold = new Set(rows);
      const judge: LazyConstraints['judge'] = async (x) => {
        const broken = rows.filter((r) => rowActivity(r, x) < r.lower || rowActivity(r, x) > r.upper);
        if (broken.length === 0) return { cuts: [], solution: { x, objective: dot(whole.cost, x) } };
        return { cuts: broken.slice(0, 1).filter((cut) => untold.delete(cut)) };
      };
      const objective = Math.min(...allPoints(whole).map((x) => dot(whole.cost, x)));
      const result = await branchAndCut(toProgram({ ...model, rows: [] }), lp, { lazy: { judge } });
      expect(disagreement(result, { status: 'optimal', objective }), `seed ${seed}`).toBeUndefined();
    }
  });

  it('minimise a convex function of a continuous column by tangents', async () => {
    const program = toProgram({ cols: [{ cost: -3, upper: 10 }, { cost: 1 }], rows: [] });
    const judge: LazyConstraints['judge'] = async ([x]) => ({
      cuts: [row([-2 * x, 1], -x * x)],
      solution: { x: Float64Array.of(x, x * x), objective: x * x - 3 * x },
    });
    const result = await branchAndCut(program, lp, { lazy: { judge } });
    expect(disagreement(result, { status: 'optimal', objective: -2.25 })).toBeUndefined();
  });

  const small = toProgram({ cols: [{ cost: 1, upper: 3, integer: true }, { cost: 1 }], rows: [] });

  it.each([
    ['no cut', () => []],
    ['the same slack cut', () => [row([1, 1], -1)]],
    ['ever new cuts that barely move the point', (x: Float64Array) => [row([0, 1], x[1] + 1e-11)]],
  ])('end as failed, with the true bound, when a rejection comes with %s', async (_, cutsAt) => {
    const result = await branchAndCut(small, lp, { lazy: { judge: async (x) => ({ cuts: cutsAt(x) }) } });
    expect(result.status).toBe('failed');
    expect(result.x).toBeUndefined();
    expect(result.bound).toBeCloseTo(0, 6);
  });

  it('fail on an unbounded relaxation, which they might yet bound', async () => {
    const { program, lazy } = facilityMaster(seeded(1), 3, 3);
    expect(await branchAndCut(program, lp, { lazy })).toMatchObject({ status: 'failed', bound: -Infinity });
  });

  it('can stop the search at any call, and it resumes from there', async () => {
    const { program, lazy, cuts, optimum } = facilityMaster(seeded(5), 12, 25);
    for (const last of [1, 2, 3]) {
      let calls = 0;
      const judge: LazyConstraints['judge'] = async (x, context) => ({
        ...(await lazy.judge(x, context)),
        stop: ++calls === last ? { status: 'limit', reason: 'enough' } : undefined,
      });
      const first = await branchAndCut(program, lp, { lazy: { judge }, cuts });
      expect(first).toMatchObject({ status: 'limit', reason: 'enough' });
      expect(first.bound).toBeLessThanOrEqual(optimum);
      const second = await branchAndCut(program, lp, { lazy, cuts, resume: first.frontier, start: first.x });
      expect(disagreement(second, { status: 'optimal', objective: optimum })).toBeUndefined();
    }
  });

  it('pass their errors on', async () => {
    const judge = () => Promise.reject(new Error('no subproblem'));
    await expect(branchAndCut(small, lp, { lazy: { judge } })).rejects.toThrow('no subproblem');
  });
});
