import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { Packed, Slots } from '@benders-ts/benders/evaluator';

/** The cells of the header: letters sent so far, the slots of the last one, and whether it has an enclosure. */
const [SENT, SLOTS, ENCLOSED] = [0, 1, 2];
const HEADER_BYTES = 3 * Int32Array.BYTES_PER_ELEMENT;
const SLOT_BYTES = Float64Array.BYTES_PER_ELEMENT + Int32Array.BYTES_PER_ELEMENT;

/** A letter is watched for this long before the thread sleeps, which is about what waking it would cost. */
const SPIN_MS = 0.05;

/** What one thread needs to open a mailbox. The port must be transferred. */
export interface MailboxEnd {
  readonly header: SharedArrayBuffer;
  readonly port: MessagePort;
}

/** What goes through the port: the fields that have no slot, and new memory if the old was outgrown. */
interface Enclosure {
  readonly rest: unknown;
  readonly memory: SharedArrayBuffer;
}

/**
 * Carries packed letters one way between two threads, through shared memory and without the event loop.
 * It holds one letter, so the sender must know that the last was read before it writes the next.
 */
export class Mailbox {
  private readonly header: Int32Array;
  private readonly port: MessagePort;
  private memory = new SharedArrayBuffer(0);
  private grown = false;
  private received = 0;

  constructor({ header, port }: MailboxEnd) {
    this.header = new Int32Array(header);
    this.port = port;
  }

  static createEnds(): [MailboxEnd, MailboxEnd] {
    const header = new SharedArrayBuffer(HEADER_BYTES);
    const { port1, port2 } = new MessageChannel();
    return [
      { header, port: port1 },
      { header, port: port2 },
    ];
  }

  /** The space for the next letter. */
  readonly allocate = (slots: number): Slots => {
    if (slots * SLOT_BYTES > this.memory.byteLength) {
      this.memory = new SharedArrayBuffer(2 * slots * SLOT_BYTES);
      this.grown = true;
    }
    return this.view(slots);
  };

  /** Sends a letter that was packed into the space from `allocate`. */
  send({ integers, rest }: Packed): void {
    const enclosed = this.grown || rest !== undefined;
    if (enclosed) this.port.postMessage({ rest, memory: this.memory } satisfies Enclosure);
    this.grown = false;
    this.header[SLOTS] = integers.length;
    this.header[ENCLOSED] = Number(enclosed);
    Atomics.add(this.header, SENT, 1);
    Atomics.notify(this.header, SENT);
  }

  /** Blocks until the next letter comes, or gives undefined after this long. It is read in place. */
  receive(timeoutMs: number): Packed | undefined {
    const { header, received } = this;
    const spinEnd = performance.now() + SPIN_MS;
    while (Atomics.load(header, SENT) === received && performance.now() < spinEnd);
    Atomics.wait(header, SENT, received, timeoutMs);
    this.received = Atomics.load(header, SENT);
    if (this.received === received) return undefined;
    const enclosure: Enclosure | undefined = header[ENCLOSED]
      ? receiveMessageOnPort(this.port)?.message
      : undefined;
    if (enclosure) this.memory = enclosure.memory;
    return { ...this.view(header[SLOTS]), rest: enclosure?.rest };
  }

  close(): void {
    this.port.close();
  }

  private view(slots: number): Slots {
    const numbers = new Float64Array(this.memory, 0, slots);
    return { numbers, integers: new Int32Array(this.memory, numbers.byteLength, slots) };
  }
}
