import { unsupported } from '../format-error.js';
import type { Scanner } from './scanner.js';

export type Section =
  'min' | 'max' | 'constraints' | 'bounds' | 'general' | 'binary' | 'semi' | 'sos' | 'end';

function spellings<T>(meaning: T, words: string): [string, T][] {
  return words.split(',').map((word) => [word, meaning]);
}

const HEADINGS = new Map<string, Section>([
  ...spellings<Section>('min', 'min,minimize,minimise,minimum'),
  ...spellings<Section>('max', 'max,maximize,maximise,maximum'),
  ...spellings<Section>('constraints', 'subject to,such that,subjectto,st,s.t.,s.t,st.'),
  // Lazy rows and user cuts are constraints with a hint on when to enforce them.
  ...spellings<Section>('constraints', 'lazy constraints,user cuts,delayed rows,model cuts'),
  ...spellings<Section>('bounds', 'bounds,bound'),
  ...spellings<Section>('general', 'general,generals,gen,gens,integer,integers,int,ints'),
  ...spellings<Section>('binary', 'binary,binaries,bin,bins'),
  ...spellings<Section>(
    'semi',
    'semi,semis,semi-continuous,semi continuous,s.c.,semi-integer,semi integer,semi integers',
  ),
  ...spellings<Section>('sos', 'sos,sos1,sos2'),
  ...spellings<Section>('end', 'end'),
]);

const REFUSED = new Map<string, string>([
  ...spellings('general constraints', 'general constraints,general constraint,gencons,genconstrs'),
  ...spellings('piecewise-linear terms', 'pwlobj,pwl'),
  ...spellings('partial integers', 'partial integer,partial integers,p.i.'),
  ...spellings('multi-scenario models', 'scenario'),
]);

const FIRST_WORDS = new Set([...HEADINGS.keys(), ...REFUSED.keys()].map((heading) => heading.split(' ')[0]));
const LONGEST_FIRST_WORD = Math.max(...[...FIRST_WORDS].map((word) => word.length));

/** Whether a reader might take this name for a keyword or a number. */
export function isReserved(name: string): boolean {
  return FIRST_WORDS.has(name.toLowerCase()) || /^(free$|inf|nan)/i.test(name);
}

/** The word under the cursor in lower case, with its colon, since some write "Subject To:". */
function readWord(scanner: Scanner): string {
  const word = scanner.word().split('\\')[0];
  scanner.moveTo(scanner.at + word.length);
  return word.toLowerCase().replace(/:$/, '');
}

/** Moves past the heading under the cursor, if there is one. */
export function readHeading(scanner: Scanner): Section | undefined {
  if (!scanner.atName() || scanner.nameEnd() - scanner.at > LONGEST_FIRST_WORD) return undefined;
  const start = scanner.mark();
  let heading = readWord(scanner);
  if (FIRST_WORDS.has(heading) && !scanner.startsLine) {
    const between = scanner.mark();
    const pair = `${heading} ${readWord(scanner)}`;
    if (HEADINGS.has(pair) || REFUSED.has(pair)) heading = pair;
    else if (pair.endsWith(' multi-objectives')) scanner.fail(unsupported('multiple objectives'), start.line);
    else scanner.reset(between);
  }
  // Gurobi may add how lazy they are.
  if (heading === 'lazy constraints' && !scanner.startsLine && scanner.atNumber()) scanner.readNumber(false);
  const refused = REFUSED.get(heading);
  if (refused !== undefined && (scanner.startsLine || scanner.atName()))
    scanner.fail(unsupported(refused), start.line);
  const section = HEADINGS.get(heading);
  if (section === undefined) scanner.reset(start);
  return section;
}

/** Whether a heading comes next, and not a statement about a column that is named like one. */
export function atHeading(scanner: Scanner): boolean {
  const start = scanner.mark();
  if (readHeading(scanner) === undefined) return false;
  const continues =
    !scanner.startsLine &&
    (scanner.atSign() || scanner.atRelation() || scanner.name().toLowerCase() === 'free');
  scanner.reset(start);
  return !continues;
}
