import { expect, it } from 'vitest';
import { Mailbox } from './mailbox.js';

it('a mailbox delivers each letter once, as letters grow and shrink and enclose fields', () => {
  const [sender, receiver] = Mailbox.createEnds().map((end) => new Mailbox(end));
  for (const [slots, rest] of [[0], [3], [2, { gap: Infinity }], [1], [5000, 'both'], [4]] as const) {
    const { integers, numbers } = sender.allocate(slots);
    sender.send({ integers: integers.fill(slots), numbers: numbers.fill(slots / 7), rest });
    expect(receiver.receive(0)).toEqual({
      integers: new Int32Array(slots).fill(slots),
      numbers: new Float64Array(slots).fill(slots / 7),
      rest,
    });
    expect(receiver.receive(0)).toBeUndefined();
  }
  sender.close();
});
