import type { LinearProgram } from '../problem.js';
import { BASIC, type LpSession } from '../solver/lp.js';
import { fromRows, rowsOf } from '../sparse.js';
import { type Answer, type ConformanceCase, ensure, expectLp, withSession } from './expectations.js';
import { INF, plantedProgram, program, type Row, sparseRow } from './programs.js';

/** min x + 2y with x + y ≥ 4 and both in [0, 3], which is 5 at (3, 1). */
function start(): LinearProgram {
  // biome-ignore format: the columns, then the row
  return program([[1, 0, 3], [2, 0, 3]], [[4, [1, 1], INF]]);
}

/** A session, and the program that it should hold by now. */
class Tracked {
  constructor(
    readonly session: LpSession,
    private lp: LinearProgram,
  ) {}

  colBounds(lower: number[], upper: number[]): this {
    this.lp = { ...this.lp, colLower: Float64Array.from(lower), colUpper: Float64Array.from(upper) };
    this.session.setColBounds(this.lp.colLower, this.lp.colUpper);
    return this;
  }

  rowBounds(lower: number[], upper: number[]): this {
    this.lp = { ...this.lp, rowLower: Float64Array.from(lower), rowUpper: Float64Array.from(upper) };
    this.session.setRowBounds(this.lp.rowLower, this.lp.rowUpper);
    return this;
  }

  costs(...cost: number[]): this {
    this.lp = { ...this.lp, cost: Float64Array.from(cost) };
    this.session.setCosts(this.lp.cost);
    return this;
  }

  add(...rows: Row[]): this {
    this.lp = { ...this.lp, ...fromRows([...rowsOf(this.lp), ...rows.map(sparseRow)], this.lp.cost.length) };
    this.session.addRows(rows.map(sparseRow));
    return this;
  }

  remove(...positions: number[]): this {
    const kept = rowsOf(this.lp).filter((_, i) => !positions.includes(i));
    this.lp = { ...this.lp, ...fromRows(kept, this.lp.cost.length) };
    this.session.removeRows(positions);
    return this;
  }

  gives(answer: Answer): this {
    expectLp(this.lp, this.session.solve(), answer);
    return this;
  }
}

function story(name: string, tell: (tracked: Tracked) => unknown): ConformanceCase {
  return {
    name: `session: ${name}`,
    run: (backend) =>
      withSession(backend, start(), undefined, (session) => void tell(new Tracked(session, start()))),
  };
}

export const SESSION_CASES: readonly ConformanceCase[] = [
  story('a second solve gives the same', (s) => s.gives(5).gives(5)),
  story('column bounds tighten and widen', (s) =>
    s.gives(5).colBounds([0, 2], [3, 3]).gives(6).colBounds([0, -1], [INF, 3]).gives(3),
  ),
  story('row bounds move and change sides', (s) =>
    s.gives(5).rowBounds([2], [2]).gives(2).rowBounds([-INF], [1]).gives(0),
  ),
  story('costs change', (s) => s.gives(5).costs(3, 1).gives(6).costs(-1, -1).gives(-6)),
  story('changes before the first solve count', (s) =>
    s
      .costs(3, 1)
      .rowBounds([5], [INF])
      .add([-INF, [0, 1], 2])
      .gives(11),
  ),
  story('added rows cut, and their bounds can be set', (s) =>
    s
      .gives(5)
      .add([-INF, [1, -1], 0])
      .gives(6)
      .rowBounds([4, -INF], [INF, 1])
      .gives(5.5),
  ),
  story('rows are removed, active or not, and the rest keep their order', (s) => {
    s.add([-INF, [1, -1], 0], [-INF, [1, 1], 9], [1, [1, 0], INF]).gives(6);
    s.remove(0, 2).gives(3).rowBounds([-INF, 2], [0, INF]).gives(6);
  }),
  story('all rows are removed and others added', (s) =>
    s
      .gives(5)
      .remove(0)
      .gives(0)
      .add([1, [0, 1], INF])
      .gives(2),
  ),
  story('adding and removing no rows changes nothing', (s) => s.gives(5).add().remove().gives(5)),
  story('an infeasible solve does not spoil the next', (s) =>
    s.rowBounds([7], [INF]).gives('infeasible').rowBounds([4], [INF]).gives(5),
  ),
  story('crossed bounds do not spoil the next solve', (s) =>
    s.gives(5).colBounds([2, 0], [1, 3]).gives('infeasible').colBounds([0, 0], [3, 3]).gives(5),
  ),
  story('an unbounded solve does not spoil the next', (s) =>
    s
      .colBounds([0, -INF], [INF, 3])
      .gives('unbounded')
      .add([-1, [0, 1], INF])
      .gives(3),
  ),
  story('arrays that it was given may be reused by the caller', (s) => {
    const [lower, upper, cost] = [Float64Array.of(0, 0), Float64Array.of(3, 3), Float64Array.of(1, 2)];
    s.session.setColBounds(lower, upper);
    s.session.setCosts(cost);
    for (const array of [lower, upper, cost]) array.fill(-7);
    s.gives(5);
  }),
  {
    name: 'session: the arrays of the program are neither changed nor kept',
    async run(backend) {
      const given = start();
      await withSession(backend, given, undefined, (session) => {
        given.colUpper.fill(9);
        given.rowLower.fill(1);
        given.cost.fill(4);
        const before = JSON.stringify(given);
        new Tracked(session, start())
          .gives(5)
          .colBounds([0, 2], [3, 3])
          .rowBounds([3], [INF])
          .costs(1, 1)
          .gives(3);
        ensure(JSON.stringify(given) === before, 'the session wrote to the program');
      });
    },
  },
  {
    name: 'session: two sessions do not disturb each other',
    run: (backend) =>
      withSession(backend, start(), undefined, (first) =>
        withSession(backend, start(), undefined, (second) => {
          const [a, b] = [new Tracked(first, start()), new Tracked(second, start())];
          a.gives(5).costs(3, 1);
          b.gives(5).rowBounds([2], [2]);
          a.gives(6);
          b.gives(2);
        }),
      ),
  },
  {
    name: 'session: a backend that declares warm starts re-solves without a pivot, from its own basis or a given one',
    async run(backend) {
      const [lp, optimum] = plantedProgram(3, 12, 15);
      const resolves = (session: LpSession): void => {
        const result = session.solve();
        expectLp(lp, result, optimum);
        ensure(!backend.capabilities.warmStart || !result.iterations, `it took ${result.iterations} pivots`);
      };
      await withSession(backend, lp, undefined, async (session) => {
        session.solve();
        resolves(session);
        ensure(!session.getBasis === !session.setBasis, 'it has only one of getBasis and setBasis');
        const basis = session.getBasis?.();
        if (!basis) return;
        ensure(basis.length === 27, `the basis has ${basis.length} entries for 15 columns and 12 rows`);
        ensure(basis.filter((entry) => entry === BASIC).length === 12, 'the basis is miscounted');
        await withSession(backend, lp, undefined, (other) => {
          other.setBasis?.(basis);
          resolves(other);
          other.setBasis?.(new Uint8Array(27).fill(BASIC));
          expectLp(lp, other.solve(), optimum);
        });
      });
    },
  },
];
