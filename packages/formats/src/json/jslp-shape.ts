import { type Expression, type Problem, sum } from '@benders-ts/core';
import { quote, unsupported } from '../format-error.js';
import { JsonModel } from './json-model.js';
import type { JsonNode } from './json-node.js';

const SETTINGS = ['options', 'tolerance', 'timeout', 'external'];
const FLAGS = ['ints', 'binaries', 'unrestricted'];
const MODEL_KEYS = ['name', 'optimize', 'opType', 'constraints', 'variables', ...FLAGS, ...SETTINGS];

function readGoal(root: JsonNode): { attribute: string; sense: Problem['sense'] } {
  const optimize = root.get('optimize');
  if (typeof optimize.value !== 'object') {
    const opType = root.get('opType');
    return { attribute: optimize.string(), sense: opType.isAbsent ? 'min' : opType.oneOf(['min', 'max']) };
  }
  const [attribute, second] = optimize.keys();
  if (attribute === undefined) optimize.expected('the name of an attribute');
  if (second !== undefined) optimize.fail(unsupported('multiple objectives'));
  return { attribute, sense: optimize.get(attribute).oneOf(['min', 'max']) };
}

function readBounds(constraint: JsonNode): { lower: number; upper: number } {
  if (constraint.keys().some((key) => key === 'weight' || key === 'priority')) {
    constraint.fail(unsupported('soft constraints (weight, priority)'));
  }
  constraint.allowKeys(['min', 'max', 'equal']);
  const equal = constraint.get('equal');
  if (!equal.isAbsent) return { lower: equal.finite(), upper: equal.finite() };
  return {
    lower: constraint.get('min').bound(-Infinity, -Infinity),
    upper: constraint.get('max').bound(Infinity, Infinity),
  };
}

/** The model that javascript-lp-solver takes: variables have attributes, and constraints limit their totals. */
export function readJslpShape(root: JsonNode): Problem {
  root.allowKeys(MODEL_KEYS);
  const { attribute: goal, sense } = readGoal(root);
  const variables = root.get('variables');
  const [ints, binaries, unrestricted] = FLAGS.map((flag) => {
    const node = root.get(flag);
    return new Set(node.keys().filter((name) => node.get(name).value));
  });
  const model = new JsonModel(root);
  const constraints = root.get('constraints');
  const totals = new Map<string, Expression[]>([...constraints.keys(), goal].map((name) => [name, []]));
  for (const name of variables.keys()) {
    const node = variables.get(name);
    const variable = model.addVariable(node, name, {
      type: ints.has(name) || binaries.has(name) ? 'integer' : 'continuous',
      lower: unrestricted.has(name) ? -Infinity : 0,
      upper: binaries.has(name) ? 1 : Infinity,
    });
    for (const attribute of node.keys())
      totals.get(attribute)?.push(variable.times(node.get(attribute).finite()));
  }
  for (const flag of FLAGS) {
    for (const name of root.get(flag).keys()) model.variable(root.get(flag).get(name), name);
  }
  for (const name of constraints.keys()) {
    const { lower, upper } = readBounds(constraints.get(name));
    model.addRow(constraints.get(name), name, lower, sum(totals.get(name) ?? []), upper);
  }
  const terms = totals.get(goal) ?? [];
  if (terms.length > 0) return model.finish(sense, sum(terms));
  if (variables.isAbsent || variables.get(goal).isAbsent) {
    root.get('optimize').fail(`no variable is named ${quote(goal)} or has it as an attribute`);
  }
  return model.finish(sense, model.variable(root, goal));
}
