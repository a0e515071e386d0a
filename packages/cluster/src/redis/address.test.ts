import { expect, it } from 'vitest';
import { parseAddress } from './address.js';
import { describeFailure } from './connect.js';

it.each([
  [
    'redis://box',
    'redis://box:6379',
    { host: 'box', port: 6379, db: 0, password: undefined, tls: undefined },
  ],
  ['REDIS://[::1]:7000/2', 'redis://[::1]:7000/2', { host: '::1', port: 7000, db: 2 }],
  ['redis://:a%2Fb@c@box/', 'redis://box:6379', { username: undefined, password: 'a/b@c' }],
  ['redis://secret@box', 'redis://box:6379', { username: undefined, password: 'secret' }],
  ['rediss://me:pw@box:1', 'rediss://box:1', { username: 'me', password: 'pw', tls: { servername: 'box' } }],
])('reads %s', (url, label, options) => {
  expect(parseAddress(url)).toMatchObject({ label, options });
});

it.each([
  'secret@box:6379',
  'http://:secret@box',
  'redis://me:12/secret@box',
  'redis://me:12#secret@box',
  'redis://box?password=secret',
  'redis://:secret%@box',
  'redis://:secret@box:99999',
  'redis://:secret',
])('refuses %s without quoting it', (url) => {
  expect(() => parseAddress(url)).toThrow(/^the Redis URL must be (?!.*secret)/);
});

it.each([
  ["ERR unknown command 'HELLO', with args beginning with: 'AUTH' 'sec", "ERR unknown command 'HELLO'"],
  ['ERR secret is odd', 'ERR *** is odd'],
])("keeps the password out of the server's error %s", (message, shown) => {
  expect(describeFailure(parseAddress('redis://:secret@box'), new Error(message))).toBe(shown);
});
