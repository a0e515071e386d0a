import { rowActivity, type SparseRow } from '@benders-ts/core/backend';
import type { Conflicts } from '../domain/probing.js';
import type { Row } from '../relaxation/row.js';
import type { SearchState } from '../search-state.js';
import { CUT_SAFETY, LEAST_EFFICACY } from '../tolerances.js';
import { fractionality } from '../whole-numbers.js';
import { Aggregator } from './aggregation.js';
import { BaseBuilder, type BaseInequality, type TermCut, type WeightedRow } from './base-inequality.js';
import { cliqueCuts } from './clique.js';
import { coverCut } from './cover.js';
import { bestRoundingCut, roundingCut } from './mixed-integer-rounding.js';
import { VariableBounds } from './variable-bounds.js';

/** Limits for one round. Work is counted in entries of rows. */
const MOST_TABLEAU_ROWS = 50;
const TABLEAU_WORK = 300_000;
const ROW_WORK = 100_000;
const MOST_CUTS = 100;
/** Tableau cuts tend to be dense, and slow every later pivot. They may have this many terms, and this share of the columns. */
const TABLEAU_LENGTH = 10;
const TABLEAU_DENSITY = 0.1;
/** A row with more slack than this, in its own scale, is unlikely to give a cut. */
const NEARLY_TIGHT = 0.1;
/** Of two cuts at a smaller angle, as a cosine, only the deeper is taken. */
const MOST_PARALLEL = 0.9;

/** Finds cuts that integrality implies. They use only the global bounds, and so hold in the whole tree. */
export class Separator {
  private readonly variableBounds: VariableBounds;
  private readonly builder: BaseBuilder;
  private readonly aggregator: Aggregator;
  private found: Row[] = [];
  /** A round that runs out of work leaves the remaining rows to the next. */
  private nextStart = 0;

  constructor(
    private readonly state: SearchState,
    private readonly conflicts: Conflicts,
  ) {
    const { model, domain, relaxation } = state;
    this.variableBounds = new VariableBounds(model);
    this.builder = new BaseBuilder(model, domain.global, relaxation.x, this.variableBounds);
    this.aggregator = new Aggregator(model, domain.global, relaxation.x, this.variableBounds);
  }

  /** Cuts that the relaxation's point violates. The last solve must have been optimal. */
  separate(fractional: readonly number[]): Row[] {
    this.found = [];
    this.fromTableau(fractional);
    this.fromRows();
    for (const cut of cliqueCuts(this.conflicts, this.state.relaxation.x)) this.collect(cut);
    return this.select();
  }

  private fromTableau(fractional: readonly number[]): void {
    const { relaxation, model } = this.state;
    const { x } = relaxation;
    const cols = fractional.toSorted((a, b) => fractionality(x[b]) - fractionality(x[a]));
    const workLimit = this.builder.work + TABLEAU_WORK;
    for (const col of cols.slice(0, MOST_TABLEAU_ROWS)) {
      if (this.builder.work > workLimit) return;
      const weights = relaxation.tableauWeights(col);
      if (!weights) continue;
      const least = CUT_SAFETY * weights.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0);
      const rows: WeightedRow[] = [];
      relaxation.rows.forEach((row, i) => {
        if (Math.abs(weights[i]) > least) rows.push({ row, weight: weights[i] });
      });
      const base = this.builder.build(rows, false);
      if (base) this.collectFrom(base, roundingCut(base, 1), TABLEAU_LENGTH + TABLEAU_DENSITY * model.cols);
    }
  }

  private fromRows(): void {
    const { relaxation, model } = this.state;
    const isTight = (row: Row): boolean => row.violation(relaxation.x) > -NEARLY_TIGHT;
    const tight = model.rows.map(isTight);
    const starts = relaxation.rows.filter(
      (row) => row.origin !== 'derived' && !this.variableBounds.rows.has(row) && isTight(row),
    );
    const workLimit = this.builder.work + ROW_WORK;
    for (let k = 0; k < starts.length && this.builder.work <= workLimit; k++) {
      const start = starts[this.nextStart++ % starts.length];
      for (const weight of [1, -1]) {
        for (const rows of this.aggregator.sums({ row: start, weight }, (row) => tight[row])) {
          const base = this.builder.build(rows, true);
          if (!base?.terms.some((term) => term.integer && fractionality(term.value) > LEAST_EFFICACY))
            continue;
          const before = this.found.length;
          this.collectFrom(base, bestRoundingCut(base), Infinity);
          this.collectFrom(base, coverCut(base), Infinity);
          if (this.found.length > before) break;
        }
      }
    }
  }

  private collectFrom(base: BaseInequality, cut: TermCut | undefined, longest: number): void {
    const row = cut && this.builder.toRow(base, cut);
    if (row && row.index.length <= longest) this.collect(row);
  }

  private collect(cut: SparseRow): void {
    const row = this.state.model.toRow(cut, 'derived');
    if (row.violation(this.state.relaxation.x) > LEAST_EFFICACY) this.found.push(row);
  }

  /** The deepest cuts, less those nearly parallel to a deeper one. */
  private select(): Row[] {
    const { relaxation, model, pool } = this.state;
    const ranked = this.found
      .map((row) => ({ row, depth: (row.violation(relaxation.x) * row.scale) / row.norm }))
      .sort((a, b) => b.depth - a.depth);
    const dense = new Float64Array(model.cols);
    const chosen: Row[] = [];
    for (const { row } of ranked) {
      if (chosen.length === MOST_CUTS) break;
      for (let k = 0; k < row.index.length; k++) dense[row.index[k]] = row.value[k] / row.norm;
      if (chosen.every((other) => rowActivity(other, dense) <= MOST_PARALLEL * other.norm)) chosen.push(row);
      for (const j of row.index) dense[j] = 0;
    }
    return chosen.map((row) => pool.add(row));
  }
}
