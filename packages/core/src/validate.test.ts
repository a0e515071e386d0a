import { expect, test } from 'vitest';
import { toProblem } from '../../../test/support/models.js';
import { InputError } from './errors.js';
import type { Problem } from './problem.js';
import type { Change } from './two-stage/two-stage-problem.js';
import { validateProblem, validateTwoStage } from './validate.js';

const core = toProblem({
  cols: [{ cost: 1 }, { cost: 2 }],
  rows: [
    { terms: [1, 0], upper: 4 },
    { terms: [1, 1], lower: 1 },
  ],
});
const withMatrix = (part: object) => ({ matrix: { ...core.matrix, ...part } });

function expectRefusal(call: () => void, cause: string) {
  expect(call).toThrow(InputError);
  expect(call).toThrow(cause);
}

test('bounds that cross are well formed', () => {
  expect(() => validateProblem({ ...core, colUpper: Float64Array.of(-1, -1) })).not.toThrow();
});

test.each([
  [{ matrix: undefined }, 'no matrix'],
  [{ sense: 'maximize' }, 'sense'],
  [{ offset: NaN }, 'constant is NaN'],
  [{ cost: [1, 2] }, 'cost must be of type Float64Array'],
  [{ cost: Float64Array.of(1) }, 'cost has length 1'],
  [{ cost: Float64Array.of(1, Infinity) }, 'column "c1" has the cost Infinity'],
  [{ colLower: Float64Array.of(Infinity, 0) }, 'lower bound Infinity'],
  [{ rowUpper: Float64Array.of(0, NaN) }, 'row "r1" has the upper bound NaN'],
  [{ integer: Uint8Array.of(0, 2) }, 'integer mark'],
  [{ colNames: ['x', 'x'] }, 'duplicate name "x"'],
  [{ rowNames: ['r'] }, 'rowNames must be an array of length 2'],
  [withMatrix({ start: Int32Array.of(0, 4, 3) }), 'matrix.start falls'],
  [withMatrix({ index: Int32Array.of(0, 2, 1) }), 'entry in row 2'],
  [withMatrix({ index: Int32Array.of(1, 1, 1) }), 'two entries'],
  [withMatrix({ value: Float64Array.of(1, NaN, 1) }), 'coefficient NaN'],
])('problem %#: %j', (fault, cause) => {
  expectRefusal(() => validateProblem({ ...core, ...fault } as Problem), cause);
});

const cost: Change = { target: 'cost', col: 1, value: 3 };
const sure = (...changes: object[]) => [{ probability: 1, changes: changes as Change[] }];
const program = { core, firstStageCols: 1, firstStageRows: 1, factors: [[...sure(cost), ...sure(cost)]] };

test('the outcomes of one factor may change the same number, and need not sum to one', () => {
  expect(() => validateTwoStage(program)).not.toThrow();
});

test.each([
  [{ firstStageCols: 3 }, 'does not fit'],
  [{ firstStageRows: 2 }, 'first-stage row "r1" holds second-stage column "c1"'],
  [{ factors: [[]] }, 'no outcomes'],
  [{ factors: [[{ probability: -1, changes: [] }]] }, 'negative probability'],
  [{ factors: [[{ probability: 0, changes: [] }]] }, 'probability 0'],
  [{ factors: [sure({ ...cost, col: 0 })] }, 'first-stage column'],
  [{ factors: [sure({ target: 'matrix', row: 0, col: 0, value: 1 })] }, 'first-stage row'],
  [{ factors: [sure({ target: 'matrix', row: 1, col: 2, value: 1 })] }, 'does not exist'],
  [{ factors: [sure({ target: 'rhs', row: 1, value: 1 })] }, 'unknown target'],
  [{ factors: [sure({ ...cost, value: Infinity })] }, 'sets cost to Infinity'],
  [{ factors: [sure(cost, cost)] }, 'twice by one outcome'],
  [{ factors: [sure(cost), sure(cost)] }, 'two independent factors'],
])('two-stage program %#: %j', (fault, cause) => {
  expectRefusal(() => validateTwoStage({ ...program, ...fault }), cause);
});
