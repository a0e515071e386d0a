import { quote } from '../format-error.js';
import type { Source } from '../source.js';
import { lineAt } from '../text/lines.js';
import { numberFromText } from '../text/numbers.js';
import type { Solution, SolutionDraft } from './solution.js';

/**
 * A spreadsheet runs a cell that begins like this as a formula, unless an apostrophe comes first.
 * Names that have such apostrophes of their own get one more, so that taking one off is always right.
 */
const FORMULA = /^'*(\s*[=+\-@]|[\t\r\n])/;

/** A comma before exactly three digits may part the thousands or begin the decimals. */
const AMBIGUOUS_COMMA = /^[+-]?[1-9]\d{0,2},\d{3}$/;

interface CsvRow {
  readonly cells: string[];
  readonly line: number;
}

function delimiterOf(text: string): string {
  const unquoted = text.slice(0, 4096).replace(/"[^"]*"/g, '');
  return [';', '\t'].find((delimiter) => unquoted.includes(delimiter)) ?? ',';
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

/** Two columns, a name and a value. Titles and a header may stand above them. */
export function readCsv(text: string, draft: SolutionDraft): void {
  const { source } = draft;
  const rows = [...rowsOf(text, source)].filter(({ cells }) => cells.length > 1 || !cells[0].startsWith('#'));
  const first = rows.findIndex(({ cells }) => cells.length > 1);
  if (first < 0) source.fail('expected two columns, a name and a value', rows[0]?.line ?? 1);
  const header = rows[first].cells[1];
  const hasHeader = /^\p{L}/u.test(header) && !/^nan$/i.test(header) && Number.isNaN(numberFromText(header));
  const data = rows.slice(hasHeader ? first + 1 : first);
  const hasDecimalCommas = data.some(
    ({ cells }) => /^[^.]*,/.test(cells[1] ?? '') && !AMBIGUOUS_COMMA.test(cells[1]),
  );
  for (const { cells, line } of data) {
    if (cells.length !== 2) source.fail(`expected a name and a value, found ${quote(cells.join(','))}`, line);
    const [name, value] = cells;
    if (AMBIGUOUS_COMMA.test(value) && !hasDecimalCommas) {
      source.fail(
        `${quote(value)} may have a decimal comma or a thousands separator; write numbers with a point`,
        line,
      );
    }
    const isGuarded = name.startsWith("'") && FORMULA.test(name);
    draft.set(isGuarded ? name.slice(1) : name, value.includes('.') ? value : value.replace(',', '.'), line);
  }
}

export function writeCsv({ values }: Solution): string {
  const lines = Object.entries(values).map(([name, value]) => {
    const text = FORMULA.test(name) ? `'${name}` : name;
    return `${/[",;\s]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text},${value}\n`;
  });
  return `name,value\n${lines.join('')}`;
}
