// The native backend as built, for threads and processes to load. It misbehaves when told to.
import { createBackend as createNative } from '../../packages/backend-native/dist/index.js';

const MISHAPS = {
  throw() {
    throw new Error('out of luck');
  },
  exit: () => process.exit(7),
  kill: () => process.kill(process.pid, 'SIGKILL'),
  hang() {
    for (;;);
  },
};

/** The `mishap` happens in the LP solve that follows `after` good ones. `solves` is a shared cell that counts them. */
export async function createBackend({ mishap, after = 0, solves = new Int32Array(1) } = {}) {
  const native = await createNative();
  const open = (program, hints) => {
    const session = native.lp.open(program, hints);
    const solve = session.solve.bind(session);
    session.solve = (limits) => {
      if (Atomics.add(solves, 0, 1) >= after) MISHAPS[mishap]?.();
      return solve(limits);
    };
    return session;
  };
  return { ...native, lp: { open } };
}
