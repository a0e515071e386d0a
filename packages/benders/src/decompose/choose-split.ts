import type { Problem } from '@benders-ts/core';
import type { IntegerProgram } from '@benders-ts/core/backend';
import type { SolveOptions, Technique } from '../api/options.js';
import { partitionProblem } from './chosen-master.js';
import { findImpliedIntegers, type ImpliedIntegers } from './implied-integers.js';
import { findIntegerBlocks } from './integer-blocks.js';
import type { Partition } from './partition.js';
import { findStructure } from './structure/find-structure.js';
import type { Reformulation } from './structure/reformulation.js';

/** The blocks of a flat model. At most one of the optional fields is set. */
export interface Split {
  readonly parts: Partition;
  readonly implied?: ImpliedIntegers;
  readonly withIntegers?: true;
  /** A reformulation with more blocks than `parts`. */
  readonly found?: Reformulation;
}

/**
 * The user's choice, or else the first that the model has of implied integers, integer blocks and links. `solve` and
 * `inspect` both ask here. Implied integers are passed over if `suits` refuses their blocks.
 */
export function chooseSplit(
  problem: Problem,
  program: IntegerProgram,
  choice: SolveOptions['decomposition'],
  uses: (technique: Technique) => boolean,
  suits: (parts: Partition) => boolean = () => true,
): Split {
  if (choice) return { parts: partitionProblem(problem, choice) };
  const implied = uses('presolve') ? findImpliedIntegers(program) : undefined;
  if (implied && suits(implied.parts)) return { parts: implied.parts, implied };
  const integerBlocks = uses('integer-blocks') ? findIntegerBlocks(program) : undefined;
  if (integerBlocks) return { parts: integerBlocks, withIntegers: true };
  const parts = partitionProblem(problem, choice);
  return { parts, found: findStructure(program, parts, uses) };
}
