import { FormatError, parseJson } from '@benders-ts/formats';
import { distance } from 'fastest-levenshtein';
import { CONFIG_VERSION, type Config, OPTIONS, type OptionName, optionFault } from './options.js';

const OPTION_NAMES = Object.keys(OPTIONS);

/** Edits that still count as a slip of the hand. */
const TYPO_DISTANCE = 2;

function unknownKey(key: string): string {
  const plain = key.toLowerCase().replace(/[-_ ]/g, '');
  const apart = (name: string): number => distance(plain, name.toLowerCase());
  const nearest = OPTION_NAMES.reduce((best, name) => (apart(name) < apart(best) ? name : best));
  const advice =
    apart(nearest) <= TYPO_DISTANCE
      ? `did you mean "${nearest}"?`
      : `the keys are ${OPTION_NAMES.join(', ')}`;
  return `unknown key ${JSON.stringify(key)}; ${advice}`;
}

function entryFault(key: string, value: unknown): string | undefined {
  if (key === '$schema') return undefined;
  if (key === 'version') {
    if (value === CONFIG_VERSION) return undefined;
    return `this release reads configs of version ${CONFIG_VERSION}, not ${JSON.stringify(value)}`;
  }
  if (!OPTION_NAMES.includes(key)) return unknownKey(key);
  const fault = optionFault(key as OptionName, value);
  return fault && `"${key}" ${fault}`;
}

/** "Bisection" is as good as "bisection". */
function foldCase([key, value]: [string, unknown]): [string, unknown] {
  const isChoice = OPTION_NAMES.includes(key) && OPTIONS[key as OptionName].kind === 'word';
  return [key, isChoice && typeof value === 'string' ? value.toLowerCase() : value];
}

function lineOfKey(text: string, key: string): number | undefined {
  const lines = text.split(/\r\n?|\n/).map((line) => line.replace(/\s+:/g, ':'));
  return lines.findIndex((line) => line.includes(`${JSON.stringify(key)}:`)) + 1 || undefined;
}

/** The options in the text of a config file. */
export function parseConfig(text: string, file: string): Config {
  const root = parseJson(text, file);
  if (typeof root !== 'object' || root === null || Array.isArray(root)) {
    throw new FormatError('a config is one object, such as {"backend": "glpk"}', file, 1);
  }
  // A later version may have keys that this one does not know, so the version is judged first.
  const entries = Object.entries({ version: CONFIG_VERSION, ...root }).map(foldCase);
  for (const [key, value] of entries) {
    const fault = entryFault(key, value);
    if (fault) throw new FormatError(fault, file, lineOfKey(text, key));
  }
  return Object.fromEntries(entries.filter(([key]) => OPTION_NAMES.includes(key)));
}
