import { columnName, type Problem, rowName, sum } from '@benders-ts/core';
import { transpose } from '@benders-ts/core/backend';
import { JsonModel } from './json-model.js';
import type { JsonNode } from './json-node.js';

const FORMAT = 'benders-ts';
const VERSION = 1;
const MODEL_KEYS = ['$schema', 'format', 'version', 'name', 'sense', 'offset', 'columns', 'rows'];
const COLUMN_KEYS = ['name', 'cost', 'lower', 'upper', 'integer'];
const ROW_KEYS = ['name', 'lower', 'upper', 'terms'];

/** Our own format, which model.schema.json describes. */
export function readNativeShape(root: JsonNode): Problem {
  root.get('format').oneOf([FORMAT]);
  const version = root.get('version');
  if (version.finite() !== VERSION)
    version.fail(`this release reads version ${VERSION}, not ${version.value}`);
  root.allowKeys(MODEL_KEYS);
  for (const key of ['columns', 'rows']) if (root.get(key).isAbsent) root.get(key).expected('an array');
  const model = new JsonModel(root);
  const objective = sum(root.get('columns').items(), (column) => {
    column.allowKeys(COLUMN_KEYS);

    const integer = column.get('integer');
    const variable = model.addVariable(column, column.get('name').string(), {
      lower: column.get('lower').bound(-Infinity, 0),
      upper: column.get('upper').bound(Infinity, Infinity),
      type: !integer.isAbsent && integer.oneOf([true, false]) ? 'integer' : 'continuous',
    });
    return variable.times(column.get('cost').finite(0));
  });
  for (const row of root.get('rows').items()) {
    row.allowKeys(ROW_KEYS);
    const terms = row.get('terms');
    if (terms.isAbsent) terms.expected('an object');
    const body = sum(terms.keys(), (name) => {
      const term = terms.get(name);
      return model.variable(term, name).times(term.finite());
    });
    model.addRow(
      row,
      row.get('name').string(),
      row.get('lower').bound(-Infinity, -Infinity),
      body,
      row.get('upper').bound(Infinity, Infinity),
    );
  }
  return model.finish(root.get('sense').sense(), objective.plus(root.get('offset').finite(0)));
}

/** `, "key": value`, or nothing for the default. JSON spells an infinity as null. */
function field(key: string, value: number | boolean, byDefault: number | boolean): string {
  return value === byDefault ? '' : `, "${key}": ${JSON.stringify(value)}`;
}

/** One line for each column and each row. */
export function* writeNativeShape(problem: Problem): Generator<string> {
  const { rows, cols } = problem.matrix;
  const names = Array.from({ length: cols }, (_, j) => JSON.stringify(columnName(problem, j)));
  yield `{\n  "format": "${FORMAT}",\n  "version": ${VERSION},\n`;
  if (problem.name !== undefined) yield `  "name": ${JSON.stringify(problem.name)},\n`;
  yield `  "sense": "${problem.sense}",\n  "offset": ${problem.offset},\n  "columns": [\n`;
  for (let j = 0; j < cols; j++) {
    const bounds = field('lower', problem.colLower[j], 0) + field('upper', problem.colUpper[j], Infinity);
    const fields =
      field('cost', problem.cost[j], 0) + bounds + field('integer', problem.integer[j] === 1, false);
    yield `    { "name": ${names[j]}${fields} }${j + 1 < cols ? ',' : ''}\n`;
  }
  yield '  ],\n  "rows": [\n';
  const { start, index, value } = transpose(problem.matrix);
  for (let i = 0; i < rows; i++) {
    const bounds =
      field('lower', problem.rowLower[i], -Infinity) + field('upper', problem.rowUpper[i], Infinity);
    yield `    { "name": ${JSON.stringify(rowName(problem, i))}${bounds}, "terms": {`;
    for (let k = start[i]; k < start[i + 1]; k++)
      yield `${k > start[i] ? ',' : ''} ${names[index[k]]}: ${value[k]}`;
    yield ` } }${i + 1 < rows ? ',' : ''}\n`;
  }
  yield '  ]\n}\n';
}
