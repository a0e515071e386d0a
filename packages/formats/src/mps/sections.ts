const SECTIONS = [
  'NAME',
  'OBJSENSE',
  'OBJNAME',
  'ROWS',
  'COLUMNS',
  'RHS',
  'RANGES',
  'BOUNDS',
  'ENDATA',
] as const;
export type Section = (typeof SECTIONS)[number];

export const HEADINGS = new Map<string, Section>([
  ...SECTIONS.map((section) => [section, section] as const),
  ['OBJSENS', 'OBJSENSE'],
  // Lazy rows and user cuts are constraints with a hint on when to enforce them.
  ['LAZYCONS', 'ROWS'],
  ['USERCUTS', 'ROWS'],
  ['DELAYEDROWS', 'ROWS'],
  ['MODELCUTS', 'ROWS'],
]);

export const REFUSED_SECTIONS = new Map([
  ['QUADOBJ', 'quadratic terms'],
  ['QMATRIX', 'quadratic terms'],
  ['QSECTION', 'quadratic terms'],
  ['QCMATRIX', 'quadratic terms'],
  ['CSECTION', 'conic constraints'],
  ['SOS', 'SOS constraints'],
  ['SETS', 'SOS constraints'],
  ['INDICATORS', 'indicator constraints'],
  ['GENCONS', 'general constraints'],
  ['PWLOBJ', 'piecewise-linear objectives'],
  ['PWLNAM', 'piecewise-linear constraints'],
  ['PWLCON', 'piecewise-linear constraints'],
  ['SCENARIOS', 'multi-scenario models'],
]);

/** Whether a reader might take this name for a heading. */
export function isHeading(name: string): boolean {
  return HEADINGS.has(name.toUpperCase()) || REFUSED_SECTIONS.has(name.toUpperCase());
}
