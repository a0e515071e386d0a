import { createBackend } from '@benders-ts/backend-native';
import type { LinearProgram, LpResult, LpSession, LpSolver } from '@benders-ts/core/backend';

export const { lp } = await createBackend();

type Distortion = (result: LpResult, program: LinearProgram, rows: number) => LpResult;

/** The native solver with every answer passed through `distort`. A `bare` one has no optional method. */
export function distorted(distort: Distortion, bare = false): LpSolver {
  return {
    open(program) {
      const session = lp.open(program) as Required<LpSession>;
      let rows = program.rowLower.length;
      const required: LpSession = {
        setColBounds: (lower, upper) => session.setColBounds(lower, upper),
        setRowBounds: (lower, upper) => session.setRowBounds(lower, upper),
        setCosts: (cost) => session.setCosts(cost),
        addRows(added) {
          rows += added.length;
          session.addRows(added);
        },
        removeRows(positions) {
          rows -= positions.length;
          session.removeRows(positions);
        },
        solve: (limits) => distort(session.solve({ ...limits, pauseAt: undefined }), program, rows),
        dispose: () => session.dispose(),
      };
      if (bare) return required;
      return {
        ...required,
        getBasis: (into) => session.getBasis(into),
        setBasis: (basis) => session.setBasis(basis),
        tableauWeights: (col) => session.tableauWeights(col),
        probe: (...probe) => distort(session.probe(...probe), program, rows),
      };
    },
  };
}
