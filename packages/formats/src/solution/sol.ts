import { quote } from '../format-error.js';
import { linesOf } from '../text/lines.js';
import { numberFromText } from '../text/numbers.js';
import type { Solution, SolutionDraft } from './solution.js';

/** As Gurobi, MIPLIB, SCIP, CBC and HiGHS state the objective. */
const OBJECTIVE =
  /^(?:#\s*objective value\s*=|=obj=|objective value:|[a-z ()-]+ - objective value)\s*(\S+)$/i;
const HIGHS_OBJECTIVE = /^Objective (\S+)$/;
/** SCIP appends the cost to a value. CBC puts a position before the name and a reduced cost after the value. */
const SCIP_COST = /\s\(obj:[^)]*\)$/;
const CBC_LINE = /^(?:\*\*\s+)?\d+\s+(\S+)\s+(\S+)\s+\S+$/;

function unquoted(name: string): string {
  try {
    return name.startsWith('"') ? JSON.parse(name) : name;
  } catch {
    return name;
  }
}

function readValue(text: string, line: number, draft: SolutionDraft): void {
  const pair = text.replace(SCIP_COST, '').trimEnd();
  const gap = Math.max(pair.lastIndexOf(' '), pair.lastIndexOf('\t'));
  if (gap < 0) draft.source.fail(`expected a name and a value, found ${quote(text)}`, line);
  draft.set(unquoted(pair.slice(0, gap).trimEnd()), pair.slice(gap + 1), line);
}

/** A name and a value on each line. */
export function readSol(content: string, draft: SolutionDraft): void {
  // HiGHS writes a preamble before its columns, and rows after them.
  let inPreamble = /^\s*Model status\s/.test(content);
  const isHighs = inPreamble;
  let isCbc = false;
  for (const { text, line } of linesOf(content)) {
    const objective = (inPreamble ? HIGHS_OBJECTIVE : OBJECTIVE).exec(text);
    const cbc: RegExpExecArray | null = isCbc ? CBC_LINE.exec(text) : null;
    if (objective !== null) {
      const value = numberFromText(objective[1]);
      if (Number.isFinite(value)) draft.objective = value;
      isCbc = text.includes(' - objective value');
    } else if (inPreamble) inPreamble = !text.startsWith('# Columns');
    else if (isHighs && text.startsWith('# Rows')) return;
    else if (cbc !== null) draft.set(cbc[1], cbc[2], line);
    else if (!/^(#|solution status:)/i.test(text)) readValue(text, line, draft);
  }
}

/** A name that would not survive as a bare word is written as a JSON string. */
export function writeSol({ values, objective }: Solution): string {
  const lines = Object.entries(values).map(([name, value]) => {
    const isBare = /^[^#"={<\s\p{C}][^\s\p{C}]*$/u.test(name);
    return `${isBare ? name : JSON.stringify(name)} ${value}\n`;
  });
  return `# ${typeof objective === 'number' ? `Objective value = ${objective}` : 'Solution'}\n${lines.join('')}`;
}
