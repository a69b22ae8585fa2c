import { encodeBase64 } from '../../values/base64.js';
import { argumentError } from '../../xml/errors.js';
import type { XmlTree } from '../../xml/tree.js';
import { SoapFault } from '../envelope.js';
import type { SoapPlugin } from '../plugin.js';
import { badAnswer, blocksOf } from './blocks.js';
import {
  BASE64,
  checkChoice,
  Clock,
  isSecurity,
  PASSWORD_DIGEST,
  PASSWORD_TEXT,
  passwordDigest,
  single,
  wsse,
  WSSE,
  wsu,
  WSU,
  type WsSecurityTimeOptions,
} from './security.js';

/** The options of `wsSecurityClient`. */
export interface WsSecurityClientOptions extends WsSecurityTimeOptions {
  /** Left out, with `password`, to send only a Timestamp. */
  username?: string;
  password?: string;
  /** Default `'text'`. */
  passwordType?: 'text' | 'digest';
  /** Whether the token has a `Nonce` and a `Created`. Default: only with a digest, which needs them. */
  nonce?: boolean;
  /** Whether to send a Timestamp. Default `true`. */
  timestamp?: boolean;
  /** Whether the header is marked so. Default `true`. */
  mustUnderstand?: boolean;
}

async function tokenOf(
  username: string,
  password: string,
  options: WsSecurityClientOptions,
): Promise<XmlTree> {
  const nonce = crypto.getRandomValues(new Uint8Array(16));
  const created = new Date().toISOString();
  const digest = options.passwordType === 'digest';
  const fresh = [
    wsse('Nonce', encodeBase64(nonce), { EncodingType: BASE64 }),
    wsu('Created', created),
  ];
  return wsse('UsernameToken', [
    wsse('Username', username),
    digest
      ? wsse('Password', await passwordDigest(nonce, created, password), { Type: PASSWORD_DIGEST })
      : wsse('Password', password, { Type: PASSWORD_TEXT }),
    ...(digest || options.nonce ? fresh : []),
  ]);
}

/** A plugin that sends a WS-Security UsernameToken and Timestamp, and checks the Timestamp of an answer. */
export function wsSecurityClient(options: WsSecurityClientOptions): SoapPlugin {
  const { username, password, passwordType, timestamp = true, mustUnderstand = true } = options;
  checkChoice('passwordType', passwordType, 'text', 'digest');
  // A variable of the environment that is not set must not turn into a call with no token.
  const hasToken = 'username' in options || 'password' in options;
  if (hasToken && (typeof username !== 'string' || typeof password !== 'string'))
    throw argumentError('username and password must both be strings');
  if (passwordType === 'digest' && options.nonce === false)
    throw argumentError('A digest needs its nonce, so leave out nonce: false');
  const clock = new Clock(options);
  return {
    side: 'client',
    understands: isSecurity,
    async onSend({ headers }) {
      const value = wsse('Security', [
        ...(timestamp ? [clock.timestamp()] : []),
        ...(hasToken ? [await tokenOf(username!, password!, options)] : []),
      ]);
      headers.push({ value, mustUnderstand });
    },
    onReceive(envelope) {
      // A fault may well be about the clocks.
      if (envelope.body instanceof SoapFault) return;
      try {
        const security = single(blocksOf(envelope), WSSE, 'Security');
        const stamp = single(security?.children ?? [], WSU, 'Timestamp');
        if (stamp) clock.checkTimestamp(stamp);
      } catch (error) {
        // A `SoapFault` would tell the caller that the service has refused the request.
        throw badAnswer(
          `The WS-Security header of the answer is refused. ${(error as Error).message}`,
        );
      }
    },
  };
}
