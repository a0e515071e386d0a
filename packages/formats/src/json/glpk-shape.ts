import { type Expression, type Problem, sum } from '@benders-ts/core';
import { quote } from '../format-error.js';
import type { Source } from '../source.js';
import { unusedName } from '../text/unused-name.js';
import { JsonModel } from './json-model.js';
import type { JsonNode } from './json-node.js';

const GLP_MIN = 1;
const GLP_MAX = 2;
const GLP_FR = 1;
const GLP_LO = 2;
const GLP_UP = 3;
const GLP_DB = 4;
const GLP_FX = 5;

const MODEL_KEYS = new Set(['name', 'objective', 'subjectTo', 'bounds', 'binaries', 'generals', 'options']);

/** The type says which of `lb` and `ub` count. A fixed value is `lb`. */
function readBounds(node: JsonNode): { lower: number; upper: number } {
  const type = node.get('type').oneOf([GLP_FR, GLP_LO, GLP_UP, GLP_DB, GLP_FX]);
  const lower = type === GLP_FR || type === GLP_UP ? -Infinity : node.get('lb').bound(-Infinity);
  if (type === GLP_FX) return { lower, upper: lower };
  return { lower, upper: type === GLP_FR || type === GLP_LO ? Infinity : node.get('ub').bound(Infinity) };
}

/** The model that glpk.js takes. Its columns are the names in the objective and the rows. */
export function readGlpkShape(root: JsonNode, source: Source): Problem {
  root.warnOfOtherKeys(MODEL_KEYS, source, 'part of a glpk.js model');
  const objective = root.get('objective');

  const bounds = new Map<string, JsonNode>();
  for (const node of root.get('bounds').items()) {
    const name = node.get('name').string();
    if (bounds.has(name)) node.fail(`duplicate bounds for ${quote(name)}`);
    bounds.set(name, node);
  }
  const namesIn = (key: string): Set<string> =>
    new Set(Array.from(root.get(key).items(), (node) => node.string()));
  const binaries = namesIn('binaries');
  const generals = namesIn('generals');

  const model = new JsonModel(root);
  const declared = new Set<string>();
  const readTerms = (owner: JsonNode): Expression => {
    const terms = owner.get('vars');
    if (terms.isAbsent) terms.expected('an array');
    return sum(terms.items(), (term) => {
      const name = term.get('name').string();
      if (!declared.has(name)) {
        declared.add(name);
        const own = bounds.get(name);
        const type = generals.has(name) ? 'integer' : 'continuous';
        // GLPK resets the bounds of a binary column.
        model.addVariable(
          own ?? term,
          name,
          binaries.has(name) ? { type: 'binary' } : { type, ...(own && readBounds(own)) },
        );
      }
      return model.variable(term, name).times(term.get('coef').finite());
    });
  };

  const cost = readTerms(objective);
  // glpk.js does not mind rows that share a name or have none.
  const rowNames = new Set<string>();
  for (const row of root.get('subjectTo').items()) {
    const given = row.get('name').isAbsent ? '' : row.get('name').string();
    const name = unusedName(
      given === '' || rowNames.has(given) ? `${given || 'R'}_${rowNames.size + 1}` : given,
      rowNames,
    );
    const { lower, upper } = readBounds(row.get('bnds'));
    model.addRow(row, name, lower, readTerms(row), upper);
  }
  for (const [name, node] of bounds) model.variable(node, name);
  for (const key of ['binaries', 'generals']) {
    for (const node of root.get(key).items()) model.variable(node, node.string());
  }
  return model.finish(objective.get('direction').oneOf([GLP_MIN, GLP_MAX]) === GLP_MAX ? 'max' : 'min', cost);
}
