import type { Random } from '../../../test/support/random.js';

const INSERTIONS = [
  ...' \n\r\t+-:<=>[](){}*\\$",.;e0\0é',
  'inf',
  '1e999',
  '-1e30',
  'NaN',
  'null',
  '__proto__',
];

/** The text after a few slips: of a character, a word or a line. */
export function mutate(text: string, random: Random): string {
  let result = text;
  for (let slips = random.int(1, 3); slips > 0; slips--) {
    const pieces = result.split(random.pick([/(?:)/, /(?<=\s)(?=\S)/, /(?<=\n)/]));
    const at = random.int(0, pieces.length - 1);
    const added = random.pick([
      [],
      [random.pick(pieces)],
      [random.pick(INSERTIONS)],
      [`${random.pick(INSERTIONS)} `],
    ]);
    pieces.splice(at, random.int(0, 1), ...added);
    result = pieces.join('');
  }
  return result;
}
