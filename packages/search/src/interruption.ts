/** Unwinds the search from any depth. The node in hand goes back among the open ones. */
export class Interruption extends Error {
  constructor(
    readonly status: 'limit' | 'failed' | 'unbounded',
    readonly reason: string,
  ) {
    super(reason);
  }
}
