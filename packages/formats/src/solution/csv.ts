import { quote } from '../format-error.js';
import type { Source } from '../source.js';
import { lineAt } from '../text/lines.js';
import type { Solution, SolutionDraft } from './solution.js';

/**
 * A spreadsheet runs a cell that begins like this as a formula, unless an apostrophe comes first.
 * Names that have such apostrophes of their own get one more, so that taking one off is always right.
 */
const FORMULA = /^'*(\s*[=+\-@]|[\t\r\n])/;

const DECIMAL_COMMA = /^[+-]?\d*,\d+(e[+-]?\d+)?$/i;
/** A comma before exactly three digits may part the thousands or begin the decimals. */
const AMBIGUOUS_COMMA = /^[+-]?[1-9]\d{0,2},\d{3}$/;

interface CsvRow {
  readonly cells: string[];
  readonly line: number;
}

/** The one on most of the first lines. A comma loses a tie, since it may be a decimal comma. */
function delimiterOf(text: string): string {
  const lines = text
    .slice(0, 4096)
    .replace(/"[^"]*("|$)/g, '')
    .split(/[\r\n]/);
  const count = (delimiter: string): number => lines.filter((line) => line.includes(delimiter)).length;
  return [';', '\t', ','].reduce((best, delimiter) => (count(delimiter) > count(best) ? delimiter : best));
}

/** The rows that hold anything, without their empty cells at the end. */
function* rowsOf(text: string, source: Source): Generator<CsvRow> {
  const delimiter = delimiterOf(text);
  const cell = new RegExp(`(?: *((?:"[^"]*")+) *|([^${delimiter}\\r\\n]*))(${delimiter}|\\r\\n?|\\n|$)`, 'y');
  let cells: string[] = [];
  for (let line = 1, end = delimiter; end !== ''; ) {
    const [whole, quoted, bare, after] = cell.exec(text) as RegExpExecArray;
    if (bare?.startsWith('"')) source.fail('a quotation mark is not closed; the file may be truncated', line);
    cells.push(quoted === undefined ? bare.trim() : quoted.slice(1, -1).replaceAll('""', '"'));
    end = after;
    if (end !== delimiter) {
      while (cells.at(-1) === '') cells.pop();
      if (cells.length > 0) yield { cells, line };
      cells = [];
    }
    line += lineAt(whole, whole.length) - 1;
  }
}

/** Where the data begins and which cells count: as a header says, or else the only two. */
function layoutOf(
  rows: CsvRow[],
  source: Source,
): { first: number; name: number; value: number; width: number } {
  const top = rows.findIndex(({ cells }) => cells.length > 1);
  if (top < 0) source.fail('expected two columns, a name and a value', rows[0]?.line ?? 1);
  const { cells } = rows[top];
  const name = cells.findIndex((cell) => /^(name|variable|column)$/i.test(cell));
  const value = cells.findIndex((cell) => /^value$/i.test(cell));
  if (name >= 0 && value >= 0) return { first: top + 1, name, value, width: cells.length };
  const isHeader = /^\p{L}/u.test(cells[1]) && !/^(nan|inf|infinity)$/i.test(cells[1]);
  return { first: isHeader ? top + 1 : top, name: 0, value: 1, width: 2 };
}

/** A name and a value in each row. Titles and a header may stand above them. */
export function readCsv(text: string, draft: SolutionDraft): void {
  const { source } = draft;
  const rows = [...rowsOf(text, source)].filter(({ cells }) => cells.length > 1 || !cells[0].startsWith('#'));
  const layout = layoutOf(rows, source);
  const entries = rows.slice(layout.first).map(({ cells, line }) => {
    if (cells.length > layout.width || cells.length <= Math.max(layout.name, layout.value)) {
      source.fail(`expected a name and a value, found ${quote(cells.join(','))}`, line);
    }
    return { name: cells[layout.name], value: cells[layout.value], line };
  });
  const hasDecimalCommas = entries.some(
    ({ value }) => DECIMAL_COMMA.test(value) && !AMBIGUOUS_COMMA.test(value),
  );
  for (const { name, value, line } of entries) {
    const isGuarded = name.startsWith("'") && FORMULA.test(name);
    const hasComma = hasDecimalCommas && DECIMAL_COMMA.test(value);
    draft.set(isGuarded ? name.slice(1) : name, hasComma ? value.replace(',', '.') : value, line);
  }
}

function csvCell(cell: string | number): string {
  if (typeof cell === 'number') return String(cell);
  const text = FORMULA.test(cell) ? `'${cell}` : cell;
  return /[",;\s]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvLine(cells: readonly (string | number)[]): string {
  return `${cells.map(csvCell).join(',')}\n`;
}

export function writeCsv({ values }: Solution): string {
  return [['name', 'value'], ...Object.entries(values)].map(csvLine).join('');
}
