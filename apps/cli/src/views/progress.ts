import type { ProgressEvent, Standing, StartEvent } from '@benders-ts/benders';
import { counted, percent, significant, tally } from './text.js';

/** A reader of a solve's events. */
export interface View {
  show(event: ProgressEvent): void;
  /** Called once, when the solve has ended in any way. */
  close(): void;
}

export type Screen = Pick<NodeJS.WriteStream, 'isTTY' | 'columns'> & { write(text: string): unknown };

const TICK_MS = 100;
const ERASE_LINE = '\r\x1b[K';

/** In a log, a line a second at first, then one whenever the solve has run a tenth longer. */
const LOG_SECONDS = 1;
const LOG_GROWTH = 0.1;

function startLine({ method, masterColumns, blocks }: StartEvent): string {
  if (method === 'whole') return 'Solving the whole model, undecomposed';
  return `Solving by ${method}: ${counted(masterColumns.length, 'master column')}, ${counted(blocks, 'block')}`;
}

function standingLine(seconds: number, standing: Standing | undefined): string {
  const time = `${seconds.toFixed(1).padStart(6)} s`;
  if (!standing) return time;
  const { objective, bound, gap, iterations, nodes, cuts } = standing;
  const work = tally({ iteration: iterations, node: nodes, cut: cuts });
  const bounds = [
    `best ${significant(objective, 8)}`,
    `bound ${significant(bound, 8)}`,
    `gap ${percent(gap)}`,
  ];
  return [time, ...bounds, ...work].join('  ');
}

/** Where the solve stands: one line that is redrawn on a terminal, and plain lines anywhere else. */
export class ProgressView implements View {
  private readonly live: boolean;
  private readonly started = performance.now();
  private readonly timer = setInterval(() => this.tick(), TICK_MS).unref();
  private standing: Standing | undefined;
  private nextLogLine = LOG_SECONDS;
  private drawn = false;

  /** The title waits for the start of solving, so that a refused option gives its one message alone. */
  constructor(
    private readonly title: string,
    private readonly screen: Screen,
  ) {
    this.live = Boolean(screen.isTTY) && process.env.TERM !== 'dumb';
  }

  show(event: ProgressEvent): void {
    if (event.type === 'bounds' || event.type === 'iteration') this.standing = event;
    if (event.type === 'warning') this.erase();
    if (event.type === 'start') {
      this.erase();
      this.screen.write(`${this.title}\n${startLine(event)}\n`);
    }
  }

  close(): void {
    clearInterval(this.timer);
    this.erase();
  }

  private tick(): void {
    const seconds = (performance.now() - this.started) / 1000;
    const line = standingLine(seconds, this.standing);
    if (this.live) {
      // A line that wrapped could not be erased.
      this.screen.write(ERASE_LINE + line.slice(0, (this.screen.columns || 80) - 1));
      this.drawn = true;
    } else if (seconds >= this.nextLogLine) {
      this.screen.write(`${line}\n`);
      this.nextLogLine = seconds + Math.max(LOG_SECONDS, LOG_GROWTH * seconds);
    }
  }

  private erase(): void {
    if (this.drawn) this.screen.write(ERASE_LINE);
    this.drawn = false;
  }
}
