// What both sides know of WS-Security 1.0 and 1.1, and of its UsernameToken Profile.
import { encodeBase64 } from '../../values/base64.js';
import { argumentError, describe, printable, quote } from '../../xml/errors.js';
import { concat } from '../../xml/input/codecs.js';
import type { QName } from '../../xml/names.js';
import type { XmlTree } from '../../xml/tree.js';
import { SoapFault } from '../envelope.js';
import { elementsIn, isNamed, named, valueOf } from './blocks.js';

const OASIS = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss';
export const WSSE = `${OASIS}-wssecurity-secext-1.0.xsd`;
export const WSU = `${OASIS}-wssecurity-utility-1.0.xsd`;
export const PASSWORD_TEXT = `${OASIS}-username-token-profile-1.0#PasswordText`;
export const PASSWORD_DIGEST = `${OASIS}-username-token-profile-1.0#PasswordDigest`;
export const BASE64 = `${OASIS}-soap-message-security-1.0#Base64Binary`;

export const wsse = /* @__PURE__ */ elementsIn(WSSE, 'wsse');
export const wsu = /* @__PURE__ */ elementsIn(WSU, 'wsu');

/** The times that WS-Security goes by, in milliseconds. */
export interface WsSecurityTimeOptions {
  /** How long a message is valid after it was made. Default 300,000. */
  maxAge?: number;
  /** How far the other side's clock may be from ours. Default 60,000. */
  clockSkew?: number;
}

type Code =
  | 'InvalidSecurity'
  | 'InvalidSecurityToken'
  | 'UnsupportedSecurityToken'
  | 'FailedAuthentication'
  | 'MessageExpired';

export function securityFault(local: Code, reason: string): SoapFault {
  return new SoapFault('Sender', reason, { faultcode: { namespace: WSSE, local } });
}

export function isSecurity(name: QName): boolean {
  return isNamed(name, WSSE, 'Security');
}

/** Refuses a second one, as two readers of a message might not pick the same. */
export function single(
  nodes: readonly unknown[],
  namespace: string,
  local: string,
): XmlTree | undefined {
  const [first, second] = named(nodes, namespace, local);
  if (second) throw securityFault('InvalidSecurity', `There is more than one ${local}`);
  return first;
}

export function checkChoice(name: string, value: unknown, ...choices: string[]): void {
  if (value !== undefined && !choices.includes(value as string))
    throw argumentError(
      `${name} must be ${choices.map((each) => `"${each}"`).join(' or ')}, not ${describe(value)}`,
    );
}

export async function hash(algorithm: 'SHA-1' | 'SHA-256', bytes: Uint8Array): Promise<Uint8Array> {
  return new Uint8Array(await crypto.subtle.digest(algorithm, bytes as BufferSource));
}

export async function passwordDigest(
  nonce: Uint8Array,
  created: string,
  password: string,
): Promise<string> {
  const text = new TextEncoder().encode(created + password);
  return encodeBase64(await hash('SHA-1', concat(nonce, text)));
}

function timeOf(text: string): number {
  // `Date.parse` would take much else, and read a time with no zone as local.
  const parts = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?)(Z|[+-]\d\d:\d\d)?$/.exec(text);
  const time = parts ? Date.parse(parts[1]! + (parts[2] ?? 'Z')) : NaN;
  if (Number.isNaN(time))
    throw securityFault('InvalidSecurity', `${printable(quote(text))} is no date and time`);
  return time;
}

/** Makes and checks the times of messages. */
export class Clock {
  private readonly maxAge: number;
  private readonly clockSkew: number;

  constructor({ maxAge = 300_000, clockSkew = 60_000 }: WsSecurityTimeOptions) {
    // Every comparison with NaN is false, which would let any message pass.
    for (const [name, value] of Object.entries({ maxAge, clockSkew }))
      if (!Number.isFinite(value) || value < 0)
        throw argumentError(`${name} must be a number of milliseconds, not ${describe(value)}`);
    this.maxAge = maxAge;
    this.clockSkew = clockSkew;
  }

  timestamp(): XmlTree {
    const now = Date.now();
    return wsu('Timestamp', [
      wsu('Created', new Date(now).toISOString()),
      wsu('Expires', new Date(now + this.maxAge).toISOString()),
    ]);
  }

  /** Gives the last moment at which something of this age is taken. */
  checkCreated(text: string): number {
    const created = timeOf(text);
    if (created > Date.now() + this.clockSkew)
      throw securityFault('MessageExpired', 'The message was made in the future. Check the clocks');
    return this.checkExpiry(created + this.maxAge);
  }

  checkTimestamp({ children }: XmlTree): void {
    const [created, expires] = ['Created', 'Expires'].map((local) =>
      valueOf(single(children, WSU, local)),
    );
    if (created === undefined)
      throw securityFault('InvalidSecurity', 'The Timestamp has no Created');
    this.checkCreated(created);
    if (expires !== undefined) this.checkExpiry(timeOf(expires));
  }

  private checkExpiry(expires: number): number {
    const last = expires + this.clockSkew;
    if (Date.now() > last) throw securityFault('MessageExpired', 'The message has expired');
    return last;
  }
}
