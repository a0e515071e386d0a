import type { Claim, HostedSolver, IntegerProgram, SolveSettings } from '@benders-ts/core/backend';
import type { GLPK, LP } from 'glpk.js/node';

/** An instance of GLPK. This function travels to worker threads as text, so it is self-contained. */
export async function loadSolver(loadGlpk: () => Promise<GLPK>): Promise<HostedSolver> {
  /** GLPK counts its time limit in milliseconds, in 32 bits. */
  const MAX_SECONDS = 2e6;
  /** GLPK can circle for ever on an unstable linear program. One that takes longer than this has. */
  const patienceSeconds = (rows: number, nonzeros: number): number => 5 + 1e-5 * rows * nonzeros;
  /** A relative gap that any point closes. */
  const ANY_GAP = 1e300;
  const KEPT_LINES = 5;

  /** What GLPK has printed during this solve. Between solves there is nothing to catch. */
  let printed: string[] | undefined;

  /** When it aborts, GLPK prints through the console methods that it found while it was loading. */
  function loadMuted(): Promise<GLPK> {
    const { log, error } = console;
    const muted =
      (print: typeof log): typeof log =>
      (...parts) => {
        if (!printed) print.apply(console, parts);
        else if (printed.push(String(parts[0])) > KEPT_LINES) printed.shift();
      };
    Object.assign(console, { log: muted(log), error: muted(error) });
    return loadGlpk().finally(() => Object.assign(console, { log, error }));
  }

  // Loads take turns, or one would put back the console of another.
  const turns = loadGlpk as { latest?: Promise<GLPK> };
  turns.latest = turns.latest?.then(loadMuted, loadMuted) ?? loadMuted();
  const glpk = await turns.latest;

  function bounds(lb: number, ub: number): { type: number; lb: number; ub: number } {
    if (lb === -Infinity)
      return ub === Infinity ? { type: glpk.GLP_FR, lb: 0, ub: 0 } : { type: glpk.GLP_UP, lb: 0, ub };
    if (ub === Infinity) return { type: glpk.GLP_LO, lb, ub: 0 };
    return { type: lb === ub ? glpk.GLP_FX : glpk.GLP_DB, lb, ub };
  }

  function toModel(program: IntegerProgram, offset: number): LP {
    const { start, index, value } = program.matrix;
    const names = Array.from(program.cost, (_, j) => `c${j}`);
    const subjectTo = Array.from(program.rowLower, (lower, i): LP['subjectTo'][number] => ({
      name: `r${i}`,
      vars: [],
      bnds: bounds(lower, program.rowUpper[i]),
    }));
    for (const [j, name] of names.entries()) {
      for (let k = start[j]; k < start[j + 1]; k++) subjectTo[index[k]].vars.push({ name, coef: value[k] });
    }
    const costs = names.map((name, j) => ({ name, coef: program.cost[j] }));
    const columns = names.map((name, j) => ({ name, ...bounds(program.colLower[j], program.colUpper[j]) }));
    // The relative gap depends on the constant, which glpk.js takes only as a fixed column.
    return {
      name: 'program',
      objective: { direction: glpk.GLP_MIN, name: 'cost', vars: [...costs, { name: 'one', coef: offset }] },
      subjectTo,
      bounds: [...columns, { name: 'one', ...bounds(1, 1) }],
      generals: names.filter((_, j) => program.integer[j]),
    };
  }

  function run(program: IntegerProgram, offset: number, seconds: number, mipgap?: number) {
    const model = toModel(program, offset);
    const tmlim = Math.ceil(1000 * Math.min(seconds, MAX_SECONDS)) / 1000;
    printed = [];
    try {
      // Without presolve every integer program is "undefined", and with it every linear one with no optimum.
      const { result, time } = glpk.solve(model, {
        msglev: glpk.GLP_MSG_ERR,
        presol: mipgap !== undefined,
        tmlim,
        mipgap,
      });
      const x = program.cost.map((_, j) => result.vars[`c${j}`]);
      // Only this message tells a tree that broke down from one that closed its gap.
      const brokeDown = printed.some((line) => line.includes('unable to solve'));
      // GLPK stops a millisecond early, on a clock of whole milliseconds.
      return { ...result, x, brokeDown, outOfTime: time >= tmlim - 0.003 };
    } finally {
      printed = undefined;
    }
  }

  function solveLinear(program: IntegerProgram, { seconds }: SolveSettings): Claim {
    const { rows, cols, start } = program.matrix;
    const patience = patienceSeconds(rows, start[cols]);
    const { status, x, dual, outOfTime } = run(program, 0, Math.min(seconds, patience));
    if (status === glpk.GLP_OPT) {
      return { status: 'optimal', x, rowDuals: program.rowLower.map((_, i) => dual?.[`r${i}`] ?? 0) };
    }
    if (status === glpk.GLP_NOFEAS) return { status: 'infeasible' };
    if (status === glpk.GLP_UNBND) return { status: 'unbounded', x };
    if (outOfTime && seconds <= patience) return { status: 'limit' };
    return { status: 'unknown', reason: 'its simplex method stopped without an answer' };
  }

  function solveInteger(program: IntegerProgram, settings: SolveSettings): Claim {
    const { gap = 0, offset = 0, firstPoint, seconds } = settings;
    const { status, x, z, brokeDown, outOfTime } = run(
      program,
      gap > 0 ? offset : 0,
      seconds,
      firstPoint ? ANY_GAP : gap,
    );
    if (status === glpk.GLP_OPT) return { status: 'optimal', x };
    if (status === glpk.GLP_NOFEAS) return { status: 'infeasible' };
    if (outOfTime) return { status: 'limit', x: status === glpk.GLP_FEAS ? x : undefined };
    if (status === glpk.GLP_FEAS && (firstPoint || (gap > 0 && !brokeDown))) {
      return { status: 'optimal', x, bound: firstPoint ? -Infinity : z - gap * Math.abs(z) - offset };
    }
    return { status: 'unknown', reason: 'its branch and cut stopped without an answer' };
  }

  return {
    solve: (program, settings) =>
      (program.integer.includes(1) ? solveInteger : solveLinear)(program, settings),
  };
}
