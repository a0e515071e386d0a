import { InputError } from '../errors.js';

/** Wherever an expression is expected, a number will do. */
export type Operand = Expression | number;

/** Anything that holds values by name, as the result of `solve` does. */
export interface HasValues {
  readonly values: Readonly<Record<string, number>>;
}

const NO_PARTS: readonly Expression[] = [];

/** A tree may have this many nodes for each variable it could hold before it is merged. */
const NODES_PER_VARIABLE = 8;

export function requireFinite(value: unknown, what: string): number {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  if (typeof value === 'string' && value.includes('[object')) {
    throw new InputError(`${what} is text: JavaScript's + cannot add expressions, so use sum() or plus()`);
  }
  const shown = typeof value === 'string' ? JSON.stringify(value) : String(value);
  throw new InputError(`${what} must be a finite number, not ${shown}`);
}

/**
 * A linear expression, `constant + factor · Σ parts`. Expressions never change, and a new one
 * shares its parts, so that adding terms one by one takes linear time.
 */
export class Expression {
  /** The nodes that a walk visits, and one more than the largest position among the variables. */
  private readonly nodes: number = 1;
  protected span = 0;

  /** @internal */
  constructor(
    private readonly parts: readonly Expression[],
    private readonly factor: number,
    private readonly constant: number,
  ) {
    for (const part of parts) {
      this.nodes += part.nodes;
      this.span = Math.max(this.span, part.span);
    }
  }

  plus(other: Operand): Expression {
    return new Expression([this, toExpression(other)], 1, 0).bounded();
  }

  minus(other: Operand): Expression {
    return this.plus(toExpression(other).times(-1));
  }

  times(factor: number): Expression {
    if ((factor as unknown) instanceof Expression) {
      throw new InputError('a product of two expressions is quadratic, and only linear models can be solved');
    }
    return new Expression([this], requireFinite(factor, 'a coefficient'), 0);
  }

  /** The expression's value at the point of a result. */
  valueIn({ values }: HasValues): number {
    let total = 0;
    const constant = this.forEachTerm(({ name }, coefficient) => {
      if (!Object.hasOwn(values, name))
        throw new InputError(`the result has no value for ${JSON.stringify(name)}`);
      total += coefficient * values[name];
    });
    return constant + total;
  }

  /** @internal Visits the terms in order, a variable perhaps more than once, and returns the constant. */
  forEachTerm(visit: (variable: Variable, coefficient: number) => void): number {
    const pending: Expression[] = [this];
    const scales = [1];
    let constant = 0;
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      const scale = scales.pop() as number;
      constant += scale * node.constant;
      if (node instanceof Variable) visit(node, scale);
      for (let i = node.parts.length - 1; i >= 0; i--) {
        pending.push(node.parts[i]);
        scales.push(scale * node.factor);
      }
    }
    return constant;
  }

  /** @internal Merges like terms once they abound: `e = e.plus(e.times(rate))` doubles the tree each time. */
  bounded(): Expression {
    if (this.nodes <= NODES_PER_VARIABLE * (this.span + 1)) return this;
    const merged = new Map<Variable, number>();
    const constant = this.forEachTerm((variable, coefficient) => {
      merged.set(variable, (merged.get(variable) ?? 0) + coefficient);
    });
    const terms = Array.from(merged, ([variable, coefficient]) => variable.times(coefficient));
    return new Expression(terms, 1, constant);
  }
}

/** A column of a model. Get one from `addVariable`. */
export class Variable extends Expression {
  /** @internal */
  constructor(
    readonly name: string,
    /** The position among the columns, and so in the `x` of a result. */
    readonly index: number,
  ) {
    super(NO_PARTS, 1, 0);
    this.span = index + 1;
  }
}

export function toExpression(operand: Operand): Expression {
  if (operand instanceof Expression) return operand;
  return new Expression(NO_PARTS, 1, requireFinite(operand, 'a term that is not an expression'));
}

/** The sum of some terms, or of a term for each item. */
export function sum(terms: Iterable<Operand>): Expression;
export function sum<T>(items: Iterable<T>, term: (item: T, index: number) => Operand): Expression;
export function sum<T>(items: Iterable<T>, term?: (item: T, index: number) => Operand): Expression {
  if (typeof items?.[Symbol.iterator] !== 'function')
    throw new InputError('sum takes a list, as in sum([x, y])');
  const parts: Expression[] = [];
  for (const item of items) parts.push(toExpression(term ? term(item, parts.length) : (item as Operand)));
  return new Expression(parts, 1, 0).bounded();
}
