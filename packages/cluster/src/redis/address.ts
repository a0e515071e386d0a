import { isIP } from 'node:net';
import { InputError } from '@benders-ts/core';
import type { RedisOptions } from 'ioredis';

const DEFAULT_PORT = 6379;

export interface Address {
  /** The URL without its user and password: the only form that a message may show. */
  readonly label: string;
  readonly options: Pick<RedisOptions, 'host' | 'port' | 'db' | 'username' | 'password' | 'tls'>;
}

/** The text is never quoted, since no one can tell which part of a malformed URL is the password. */
function malformed(): InputError {
  return new InputError(
    'the Redis URL must be redis:// (rediss:// for TLS) and then [[USER]:PASSWORD@]HOST[:PORT][/DB]; ' +
      'in a password, write / ? # % as %2F %3F %23 %25',
  );
}

function decode(part: string): string | undefined {
  try {
    return decodeURIComponent(part) || undefined;
  } catch {
    throw malformed();
  }
}

export function parseAddress(text: string): Address {
  if (!URL.canParse(text)) throw malformed();
  const { protocol, username, password, hostname, port, pathname, search, hash } = new URL(text);
  if (!/^rediss?:$/.test(protocol) || !hostname || !/^(\/\d*)?$/.test(pathname) || search || hash) {
    throw malformed();
  }
  const host = hostname.replace(/^\[(.*)\]$/, '$1');
  // As in redis-cli, a lone word before the @ is the password.
  const [user, secret] = password ? [username, password] : ['', username];
  return {
    label: `${protocol}//${hostname}:${port || DEFAULT_PORT}${pathname.length > 1 ? pathname : ''}`,
    options: {
      host,
      port: Number(port || DEFAULT_PORT),
      db: Number(pathname.slice(1)),
      username: decode(user),
      password: decode(secret),
      tls: protocol === 'rediss:' ? { servername: isIP(host) ? undefined : host } : undefined,
    },
  };
}
