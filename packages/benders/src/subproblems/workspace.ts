import type { LpSolver } from '@benders-ts/core/backend';
import { CutWriter } from '../cuts/cut-writer.js';
import type { Block } from '../decompose/block.js';
import { Placement } from './placement.js';

/** What solving one block needs and does not keep. */
export interface Scratch {
  readonly placement: Placement;
  readonly weights: Float64Array;
  readonly core: Float64Array;
}

/** What the blocks of one evaluator share. They are solved one at a time, so scratch stays in cache. */
export class Workspace {
  readonly writer = new CutWriter();
  private readonly scratchByShape = new Map<string, Scratch>();

  constructor(
    readonly lp: LpSolver,
    readonly repriceIdleRows: boolean,
  ) {}

  scratchFor({ program: { matrix }, linking }: Block): Scratch {
    const shape = `${matrix.rows} ${matrix.cols} ${linking.length}`;
    let scratch = this.scratchByShape.get(shape);
    if (!scratch) {
      scratch = {
        placement: new Placement(matrix.rows, matrix.cols),
        weights: new Float64Array(matrix.rows),
        core: new Float64Array(linking.length),
      };
      this.scratchByShape.set(shape, scratch);
    }
    return scratch;
  }
}
