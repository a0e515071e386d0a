/** A proven answer, a solution that holds, or a command that did its work. */
export const SUCCESS = 0;

/** A solve that stopped without proof, or a solution that does not hold. */
export const UNPROVEN = 1;

/** A bad file, option or config. */
export const BAD_INPUT = 2;

/** A fault of this program, or of a backend. */
export const INTERNAL_ERROR = 3;
