import {
  type Change,
  deterministicEquivalent,
  type Outcome,
  sum,
  TwoStageModel,
  type TwoStageProblem,
} from '@benders-ts/core';
import type { Answer } from '../../../../test/support/fixtures.js';
import { highsOnProblem } from '../../../../test/support/highs.js';
import { type DenseModel, toProblem } from '../../../../test/support/models.js';
import type { Random } from '../../../../test/support/random.js';

export interface Kind {
  first: 'continuous' | 'binary' | 'mixed';
  second: 'continuous' | 'integer';
}

/** HiGHS on the deterministic equivalent. Without costs it tells an infeasible program from an unbounded one. */
export function expectedAnswer(problem: TwoStageProblem): Answer {
  const whole = deterministicEquivalent(problem);
  const answer = highsOnProblem(whole);
  if (answer.status === 'optimal') return answer;
  const hasPoint = highsOnProblem({ ...whole, cost: whole.cost.map(() => 0) }).status === 'optimal';
  return { status: hasPoint ? 'unbounded' : 'infeasible' };
}

function randomColumns(
  random: Random,
  kind: Kind,
): { first: DenseModel['cols']; second: DenseModel['cols'] } {
  const continuous = () => {
    const [lower, upper] = random.pick([
      [0, Infinity],
      [0, 6],
      [-4, 5],
      [-3, 9],
      [1, 1],
      [-Infinity, 4],
      [-Infinity, Infinity],
    ]);
    return { cost: random.int(-6, 9), lower, upper };
  };
  const whole = (lower: number, upper: number) => ({ cost: random.int(-9, 9), lower, upper, integer: true });
  const first = Array.from({ length: random.int(1, 4) }, (_, j) => {
    if (kind.first === 'binary') return random.chance(0.8) ? whole(0, 1) : whole(1, 2);
    return kind.first === 'mixed' && j % 2 === 0 ? whole(-1, 3) : continuous();
  });
  const second = Array.from({ length: random.int(1, 4) }, (_, j) =>
    kind.second === 'integer' && j % 2 === 0 ? whole(-2, 4) : continuous(),
  );
  return { first, second };
}

function randomChanges(
  random: Random,
  { cols, rows }: DenseModel,
  firstCols: number,
  firstRows: number,
): Change[] {
  const row = random.int(firstRows, rows.length - 1);
  const col = random.int(firstCols, cols.length - 1);
  const shift = random.int(-6, 6) / 2;
  const { lower = -Infinity, upper = Infinity } = rows[row];
  const bothSides: Change[] = [
    { target: 'rowLower', row, value: lower + shift },
    { target: 'rowUpper', row, value: upper + shift },
  ];
  return random.pick<Change[]>([
    bothSides,
    bothSides,
    bothSides,
    [{ target: 'rowUpper', row, value: random.pick([Infinity, 9]) }],
    [{ target: 'cost', col, value: random.int(-3, 9) }],
    [{ target: 'colLower', col, value: random.int(-3, 1) }],
    [{ target: 'colUpper', col, value: random.int(1, 5) }],
    [{ target: 'matrix', row, col: random.int(0, firstCols - 1), value: random.int(-4, 4) }],
    [{ target: 'matrix', row, col, value: random.int(-4, 4) }],
  ]);
}

/**
 * Up to three factors, with unequal probabilities and some of 0.
 * Most rows have a dear slack, so that all three statuses are common.
 */
export function randomProgram(random: Random, kind: Kind, outcomes = 3): TwoStageProblem {
  const { first, second } = randomColumns(random, kind);
  const randomRow = (width: number) => {
    const terms = Array.from({ length: width }, () => (random.chance(0.55) ? random.int(-5, 5) : 0));
    const [lower, upper] = [random.int(-9, 2), random.int(2, 12)];
    return { terms, ...random.pick([{ lower }, { upper }, { lower, upper }, { lower: upper, upper }]) };
  };
  const firstRows = random.chance(0.5) ? [{ terms: randomRow(first.length).terms, lower: -7, upper: 9 }] : [];
  const cols = [...first, ...second];
  const width = cols.length;
  const secondRows = Array.from({ length: random.int(1, 4) }, () => randomRow(width));
  for (const { terms } of secondRows) {
    for (const sign of random.chance(0.55) ? [1, -1] : [])
      terms[cols.push({ cost: random.int(15, 40) }) - 1] = sign;
  }
  const rows = [...firstRows, ...secondRows].map((row) => ({
    ...row,
    terms: cols.map((_, j) => row.terms[j] ?? 0),
  }));
  const owners = new Map<string, number>();
  const factors = Array.from({ length: random.int(1, 3) }, (_, f): Outcome[] => {
    const weights = Array.from({ length: random.int(1, outcomes) }, (_, o) => random.int(o === 0 ? 1 : 0, 7));
    const total = weights.reduce((a, b) => a + b);
    return weights.map((weight) => {
      const changes = new Map<string, Change>();
      for (const change of [1, 2].flatMap(() =>
        randomChanges(random, { cols, rows }, first.length, firstRows.length),
      )) {
        const key = JSON.stringify({ ...change, value: 0 });
        if ((owners.get(key) ?? f) !== f) continue;
        owners.set(key, f);
        changes.set(key, change);
      }
      return { probability: weight / total, changes: [...changes.values()] };
    });
  });
  const core = toProblem({ offset: random.int(-20, 20), cols, rows });
  const problem = { core, firstStageCols: first.length, firstStageRows: firstRows.length, factors };
  return random.chance(0.5) ? problem : rewritten(problem, -1, () => 1);
}

/** The same program with its objective times `costFactor`, in the sense that keeps its optimum, and its rows in other units. */
export function rewritten(
  problem: TwoStageProblem,
  costFactor: number,
  unitOfRow: () => number,
): TwoStageProblem {
  const { core } = problem;
  const unit = core.rowLower.map(unitOfRow);
  const factorOf = (change: Change) =>
    'row' in change ? unit[change.row] : change.target === 'cost' ? costFactor : 1;
  const otherSense = core.sense === 'min' ? 'max' : 'min';
  return {
    ...problem,
    core: {
      ...core,
      sense: costFactor > 0 ? core.sense : otherSense,
      offset: costFactor * core.offset,
      cost: core.cost.map((cost) => costFactor * cost),
      rowLower: core.rowLower.map((bound, i) => unit[i] * bound),
      rowUpper: core.rowUpper.map((bound, i) => unit[i] * bound),
      matrix: { ...core.matrix, value: core.matrix.value.map((a, k) => unit[core.matrix.index[k]] * a) },
    },
    factors: problem.factors.map((outcomes) =>
      outcomes.map((outcome) => ({
        ...outcome,
        changes: outcome.changes.map((change) => ({ ...change, value: factorOf(change) * change.value })),
      })),
    ),
  };
}

/** The farmer of Birge and Louveaux, Introduction to Stochastic Programming, section 1.1, as a cost. */
export function farmer(): TwoStageProblem {
  const model = new TwoStageModel();
  const [wheat, corn, beets] = ['wheat', 'corn', 'beets'].map((name) => model.addVariable(name));
  model.addConstraint('land', sum([wheat, corn, beets]), '<=', 500);
  model.minimize(sum([wheat.times(150), corn.times(230), beets.times(260)]));
  for (const [name, harvest] of Object.entries({ good: 1.2, average: 1, poor: 0.8 })) {
    model.addScenario(name, 1 / 3, (scenario) => {
      const prices = {
        buyWheat: 238,
        buyCorn: 210,
        sellWheat: -170,
        sellCorn: -150,
        quota: -36,
        surplus: -10,
      };
      const trades = Object.keys(prices).map((trade) =>
        scenario.addVariable(trade, { upper: trade === 'quota' ? 6000 : Infinity }),
      );
      const [buyWheat, buyCorn, sellWheat, sellCorn, quota, surplus] = trades;
      scenario.addConstraint(
        'feedWheat',
        wheat
          .times(2.5 * harvest)
          .plus(buyWheat)
          .minus(sellWheat),
        '>=',
        200,
      );
      scenario.addConstraint(
        'feedCorn',
        corn
          .times(3 * harvest)
          .plus(buyCorn)
          .minus(sellCorn),
        '>=',
        240,
      );
      scenario.addConstraint('sugar', quota.plus(surplus), '<=', beets.times(20 * harvest));
      return sum(Object.values(prices), (price, k) => trades[k].times(price));
    });
  }
  return model.toProblem();
}

/**
 * One order at 1 a unit meets the sum of independent demands, each 0 or 1 with equal chance. What is
 * missing costs 4 a unit, or is not allowed. With `apart`, each demand has an order of its own.
 */
export function newsvendor(demands: number, { apart = false, mustMeet = false } = {}): TwoStageProblem {
  const orders = apart ? demands : 1;
  const cols = [
    ...Array.from({ length: orders }, () => ({ cost: 1 })),
    ...Array.from({ length: orders }, () => ({ cost: 4, upper: mustMeet ? 0 : Infinity })),
    ...Array.from({ length: demands }, () => ({ cost: 0, lower: 0, upper: 1 })),
  ];
  const rows = Array.from({ length: orders }, (_, i) => ({
    terms: cols.map((_, j) =>
      j < 2 * orders ? Number(j % orders === i) : -Number((j - 2 * orders) % orders === i),
    ),
    lower: 0,
  }));
  const factors = Array.from({ length: demands }, (_, d) =>
    [0, 1].map(
      (value): Outcome => ({
        probability: 0.5,
        changes: [{ target: 'colLower', col: 2 * orders + d, value }],
      }),
    ),
  );
  return { core: toProblem({ cols, rows }), firstStageCols: orders, firstStageRows: 0, factors };
}

/** The optimum of `newsvendor(demands)`, from the binomial distribution. */
export function newsvendorOptimum(demands: number): number {
  const chance = [0.5 ** demands];
  for (let k = 1; k <= demands; k++) chance.push((chance[k - 1] * (demands - k + 1)) / k);
  const cost = (order: number) =>
    chance.reduce((total, p, k) => total + 4 * p * Math.max(0, k - order), order);
  return Math.min(...chance.map((_, order) => cost(order)));
}
