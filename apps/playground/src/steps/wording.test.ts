import { expect, test } from 'vitest';
import { inequality, tellProbe } from './wording.js';

const labels = (sense: 'min' | 'max', masterNames = ['a', 'b', 'c']) =>
  ({ method: 'textbook', sense, masterNames, rowNames: [] }) as const;

test.each([
  ['optimality', 'max', [7, -1, -4], '7 a − b − 4 c + η ≤ 80'],
  ['optimality', 'min', [-2.5, 1e-15, 1], '−2.5 a + c + η ≥ 80'],
  ['optimality', 'min', [0, 0, 0], 'η ≥ 80'],
  ['feasibility', 'min', [0, -1, 3], '−b + 3 c ≤ 80'],
  ['feasibility', 'max', [0, 0, 0], '0 ≤ 80'],
] as const)('a cut for %s, %s, %j', (kind, sense, coefficients, text) => {
  expect(inequality({ kind, coefficients, rhs: 80 }, labels(sense)).replace(/\s/g, ' ')).toBe(text);
});

test('a long cut counts the terms that it leaves out', () => {
  const names = Array.from({ length: 15 }, (_, index) => `x${index}`);
  const cut = { kind: 'optimality', coefficients: names.map(() => 1), rhs: 0 } as const;
  expect(inequality(cut, labels('max', names))).toMatch(/x11 \+ \(3 more terms\) \+ η ≤\s0$/);
});

test('a probe is told in the sense of the model, and an unknown one moves nothing', () => {
  const probe = { type: 'probe', iteration: 1, phase: 'bisection', alpha: 20, beta: 10, level: 15 } as const;
  expect(tellProbe({ ...probe, outcome: 'found', x: [1, 0], lifted: 13 }, labels('min'))).toEqual({
    question: 'Probe inside [α, β]. Is there an integer point with η ≤ 15?',
    answer: 'Yes: x = (1, 0). Its smallest slack is 2, which lowers α to 13.',
  });
  expect(
    tellProbe({ ...probe, outcome: 'found', lifted: 13 }, { ...labels('min'), method: 'bisection' }).answer,
  ).toBe('Yes. The cuts value it at 13; its true value may move α.');
  expect(tellProbe({ ...probe, outcome: 'unknown' }, labels('min')).answer).toContain(
    'neither α nor β moves',
  );
});
