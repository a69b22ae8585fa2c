import { encodeBase64 } from '../../values/base64.js';
import { argumentError, printable } from '../../xml/errors.js';
import { showName } from '../../xml/names.js';
import { isTree } from '../../xml/tree.js';
import type { SoapPlugin } from '../plugin.js';
import { blocksOf, named } from './blocks.js';
import { memoryNonceStore, type NonceStore } from './nonces.js';
import {
  checkChoice,
  Clock,
  hash,
  isSecurity,
  securityFault,
  single,
  wsse,
  WSSE,
  WSU,
  type WsSecurityTimeOptions,
} from './security.js';
import { matches, readToken, type UsernameToken } from './username-token.js';

/** The options of `wsSecurityServer`. It needs `password`, `verify` or `anonymous`. */
export interface WsSecurityServerOptions extends WsSecurityTimeOptions {
  /** Gives a user's password, or `undefined` if there is no such user. */
  password?: (username: string) => string | undefined | Promise<string | undefined>;
  /** Checks a password in its place, as against a stored hash. No digest can be checked this way. */
  verify?: (username: string, password: string) => boolean | Promise<boolean>;
  /** Lets in a request that has no token. Its `call.user` is absent. Default `false`. */
  anonymous?: boolean;
  /** The only kind of password to take. Default: both. */
  passwordType?: 'text' | 'digest';
  /** Whether a request must have a Timestamp. Default `false`. One that it has is always checked. */
  timestamp?: boolean;
  /** Where nonces are remembered. Default: a `memoryNonceStore()` of this plugin's own. */
  nonces?: NonceStore;
  /** For what else the header holds, such as a signature, which is not checked. Default `'error'`. */
  unknown?: 'error' | 'ignore';
}

/** A nonce is kept this much longer, so that it cannot expire while a replay is on its way to the store. */
const STORE_DELAY = 10_000;

/** A plugin that authenticates each request by its WS-Security UsernameToken, and checks its Timestamp. */
export function wsSecurityServer(options: WsSecurityServerOptions): SoapPlugin {
  const { password, verify, anonymous, nonces = memoryNonceStore() } = options;
  checkChoice('passwordType', options.passwordType, 'text', 'digest');
  checkChoice('unknown', options.unknown, 'error', 'ignore');
  const checks = [password, verify].filter((each) => each !== undefined);
  if (checks.some((each) => typeof each !== 'function') || checks.length > 1)
    throw argumentError('Give one function, as either password or verify');
  if (checks.length === 0 && anonymous !== true)
    throw argumentError('Give password or verify, or else anonymous: true');
  if (verify && options.passwordType === 'digest')
    throw argumentError('A digest can be checked only with password, and not with verify');
  const passwordType = verify ? 'text' : options.passwordType;
  const clock = new Clock(options);

  const authenticate = async (token: UsernameToken): Promise<string> => {
    const { username, type, secret, nonce, created } = token;
    if (type !== (passwordType ?? type))
      throw securityFault('UnsupportedSecurityToken', `Send the password as ${passwordType}`);
    const right = verify
      ? (await verify(username, secret)) === true
      : await matches(token, await password?.(username));
    if (!right) throw securityFault('FailedAuthentication', 'The user name or password is wrong');
    // Only now: strangers must not fill the store, and a nonce may expire while a password is looked up.
    const expires = clock.checkCreated(created ?? new Date(Date.now()).toISOString());
    // The key is not made of the name, which no digest covers, or of base64, which has many spellings.
    const key = nonce?.length && encodeBase64(await hash('SHA-256', nonce));
    if (key && (await nonces.add(key, expires + STORE_DELAY)) !== true)
      throw securityFault('FailedAuthentication', 'The nonce has been used before');
    return username;
  };

  return {
    side: 'server',
    understands: isSecurity,
    async onReceive(envelope, exchange) {
      const { children = [] } = single(blocksOf(envelope), WSSE, 'Security') ?? {};
      const stamp = single(children, WSU, 'Timestamp');
      const token = single(children, WSSE, 'UsernameToken');
      const other = children.filter(isTree).find((each) => each !== stamp && each !== token);
      if (other && options.unknown !== 'ignore')
        throw securityFault(
          'UnsupportedSecurityToken',
          `${printable(showName(other))} is not supported`,
        );
      if (stamp) clock.checkTimestamp(stamp);
      else if (options.timestamp)
        throw securityFault('InvalidSecurity', 'A WS-Security Timestamp is required');
      if (token) exchange.user = await authenticate(readToken(token));
      else if (anonymous !== true)
        throw securityFault('InvalidSecurity', 'A WS-Security UsernameToken is required');
    },
    onSend({ headers }, { received }) {
      // A client that sends a Timestamp may insist on one, as those of WCF do.
      const stamped = named(blocksOf(received), WSSE, 'Security').some(
        ({ children }) => named(children, WSU, 'Timestamp').length > 0,
      );
      if (stamped) headers.push({ value: wsse('Security', [clock.timestamp()]) });
    },
  };
}
