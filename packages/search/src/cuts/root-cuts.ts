import type { Conflicts } from '../domain/probing.js';
import type { SearchState } from '../search-state.js';
import { PROGRESS } from '../tolerances.js';
import { Separator } from './separator.js';

const MOST_ROUNDS = 60;
/** Cutting ends after this many rounds in a row that each add less than this share to what was gained. */
const WEAK_ROUNDS = 3;
const WEAK_GAIN = 0.01;

/** The rounds of integer cuts at the root, which go on while they raise the bound. */
export class RootCuts {
  private separator: Separator | undefined;
  private rounds = 0;
  private weakRounds = 0;
  private firstBound = 0;
  private lastBound = 0;
  private done: boolean;

  constructor(
    private readonly state: SearchState,
    private readonly conflicts: Conflicts,
  ) {
    this.done = !state.uses('integer-cuts');
  }

  /** At the root's fractional point. Says whether cuts were added. */
  addRound(fractional: readonly number[], bound: number): boolean {
    if (this.done) return false;
    const { relaxation, domain } = this.state;
    if (this.rounds === 0) this.firstBound = bound;
    else {
      const enough = WEAK_GAIN * (bound - this.firstBound) + PROGRESS * Math.abs(bound);
      this.weakRounds = bound - this.lastBound > enough ? 0 : this.weakRounds + 1;
    }
    this.lastBound = bound;
    if (this.rounds++ < MOST_ROUNDS && this.weakRounds < WEAK_ROUNDS) {
      domain.makeGlobal();
      this.separator ??= new Separator(this.state, this.conflicts);
      const cuts = this.separator.separate(fractional).filter((cut) => cut.position < 0);
      if (cuts.length > 0) {
        relaxation.dropSlack(3, 1);
        return relaxation.add(cuts);
      }
    }
    this.done = true;
    return false;
  }
}
