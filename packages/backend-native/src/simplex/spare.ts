/**
 * Work space that solves take turns with. A solve that pauses keeps it, so that it can go on with
 * exactly the pivots that it would have made, and other solves get a new one meanwhile.
 */
export class Spare<T> {
  private idle: T | undefined;

  constructor(private readonly create: () => T) {}

  take(): T {
    const taken = this.idle ?? this.create();
    this.idle = undefined;
    return taken;
  }

  giveBack(taken: T): undefined {
    this.idle = taken;
  }
}
