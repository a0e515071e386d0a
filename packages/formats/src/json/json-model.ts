import {
  type Expression,
  Model,
  type Operand,
  type Problem,
  type Variable,
  type VariableOptions,
} from '@benders-ts/core';
import { quote } from '../format-error.js';
import type { JsonNode } from './json-node.js';

/** A model being read from JSON: each fault is laid at the value that caused it. */
export class JsonModel {
  private readonly model: Model;
  private readonly variables = new Map<string, Variable>();

  constructor(root: JsonNode) {
    const name = root.get('name');
    this.model = new Model(name.isAbsent ? undefined : name.string());
  }

  addVariable(node: JsonNode, name: string, options: VariableOptions): Variable {
    const variable = node.blame(() => this.model.addVariable(name, options));
    this.variables.set(name, variable);
    return variable;
  }

  variable(node: JsonNode, name: string): Variable {
    return this.variables.get(name) ?? node.fail(`unknown column ${quote(name)}`);
  }

  addRow(node: JsonNode, name: string, lower: number, terms: Expression, upper: number): void {
    node.blame(() => this.model.addRange(name, lower, terms, upper));
  }

  finish(sense: Problem['sense'], objective: Operand): Problem {
    if (sense === 'max') this.model.maximize(objective);
    else this.model.minimize(objective);
    return this.model.toProblem();
  }
}
