import { hasCrossedBounds } from '../certificates.js';
import type { LinearProgram } from '../problem.js';
import type { LpResult } from '../solver/lp.js';
import type { Claim } from './adapter.js';
import { ATTEMPTS, reasonFor } from './ask.js';
import { dualProgram, elasticProgram, recessionProgram } from './auxiliary-programs.js';
import { isPoint, verifyClaim } from './verify.js';

export interface Question {
  readonly program: LinearProgram;
  readonly attempt: number;
}

/** A computation that yields each program it wants solved. Its driver can thus pause between any two. */
export type Inquiry<Result> = Generator<Question, Result, Claim>;

/** What `accept` makes of the solver's duals or, failing that, of those from the explicit dual program. */
function* withDuals(
  { program, attempt }: Question,
  claim: Claim,
  accept: (rowDuals: Float64Array | undefined) => LpResult | undefined,
): Inquiry<LpResult | undefined> {
  const direct = accept(claim.rowDuals);
  if (direct) return direct;
  const dual = dualProgram(program);
  const { x } = yield { program: dual.program, attempt };
  return x && accept(dual.rowDualsAt(x));
}

/** Proves that a program without an optimum is infeasible or unbounded. */
function* findRay({ program, attempt }: Question, claim: Claim): Inquiry<LpResult | undefined> {
  let point = claim.x;
  if (!isPoint(program, point) || claim.status === 'infeasible') {
    const elastic = { program: elasticProgram(program), attempt };
    const least = yield elastic;
    if (least.status !== 'optimal') return undefined;
    point = least.x?.slice(0, program.matrix.cols);
    const refute = (farkas: Float64Array | undefined): LpResult | undefined =>
      verifyClaim(program, { status: 'infeasible', farkas });
    // A point within the tolerance does not outweigh the solver's word and a ray that bears it out.
    if (claim.status === 'infeasible' || !isPoint(program, point)) {
      const infeasible = yield* withDuals(elastic, least, refute);
      if (infeasible || !isPoint(program, point)) return infeasible;
    }
  }
  const steepest = yield { program: recessionProgram(program), attempt };
  return verifyClaim(program, { status: 'unbounded', x: point, ray: steepest.x });
}

/** Solves a linear program to a checked certificate, asking again in other forms until there is one. */
export function* certify(program: LinearProgram): Inquiry<LpResult> {
  if (hasCrossedBounds(program))
    return { status: 'infeasible', farkas: new Float64Array(program.matrix.rows) };
  let reason = '';
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const question = { program, attempt };
    const claim = yield question;
    if (claim.status === 'refused') return { status: 'failed', reason: reasonFor(claim) };
    const result =
      claim.status === 'optimal' && isPoint(program, claim.x)
        ? yield* withDuals(question, claim, (rowDuals) => verifyClaim(program, { ...claim, rowDuals }))
        : (verifyClaim(program, claim) ?? (yield* findRay(question, claim)));
    if (result) return result;
    reason = reasonFor(claim);
  }
  return { status: 'failed', reason };
}
