import { type Expression, type Problem, sum } from '@benders-ts/core';
import { quote, unsupported } from '../format-error.js';
import type { Source } from '../source.js';
import { JsonModel } from './json-model.js';
import type { JsonNode } from './json-node.js';

const SETTINGS = ['options', 'tolerance', 'timeout', 'external'];
const FLAGS = ['ints', 'binaries', 'unrestricted'];
const MODEL_KEYS = new Set(['name', 'optimize', 'opType', 'constraints', 'variables', ...FLAGS, ...SETTINGS]);

function readGoal(root: JsonNode): { attribute: string; sense: Problem['sense'] } {
  const optimize = root.get('optimize');
  if (typeof optimize.value !== 'object') {
    const opType = root.get('opType');
    return { attribute: optimize.string(), sense: opType.isAbsent ? 'min' : opType.sense() };
  }
  const [attribute, second] = optimize.keys();
  if (attribute === undefined) optimize.expected('the name of an attribute');
  if (second !== undefined) optimize.fail(unsupported('multiple objectives'));
  return { attribute, sense: optimize.get(attribute).sense() };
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
export function readJslpShape(root: JsonNode, source: Source): Problem {
  root.warnOfOtherKeys(MODEL_KEYS, source, 'part of a javascript-lp-solver model');
  const { attribute: goal, sense } = readGoal(root);
  const variables = root.get('variables');
  const [ints, binaries, unrestricted] = FLAGS.map((flag) => {
    const node = root.get(flag);
    return new Set(node.keys().filter((name) => node.get(name).value));
  });
  const model = new JsonModel(root);
  const constraints = root.get('constraints');
  const totals = new Map<string, Expression[]>([...constraints.keys(), goal].map((name) => [name, []]));
  const names = new Set(variables.keys());
  for (const name of names) {
    const node = variables.get(name);
    const variable = model.addVariable(node, name, {
      type: ints.has(name) || binaries.has(name) ? 'integer' : 'continuous',
      lower: unrestricted.has(name) ? -Infinity : 0,
      upper: binaries.has(name) ? 1 : Infinity,
    });
    for (const attribute of node.keys())
      totals.get(attribute)?.push(variable.times(node.get(attribute).finite()));
  }
  for (const flag of FLAGS)
    root.get(flag).warnOfOtherKeys(names, source, `a variable (it is listed in ${flag})`);
  for (const name of constraints.keys()) {
    const { lower, upper } = readBounds(constraints.get(name));
    model.addRow(constraints.get(name), name, lower, sum(totals.get(name) ?? []), upper);
  }
  const terms = totals.get(goal) ?? [];
  if (terms.length > 0) return model.finish(sense, sum(terms));
  if (!names.has(goal)) {
    root.get('optimize').fail(`no variable is named ${quote(goal)} or has it as an attribute`);
  }
  return model.finish(sense, model.variable(root, goal));
}
