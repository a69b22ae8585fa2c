// What both sides know of WS-Addressing 1.0, and of its forerunner of August 2004.
import type { SoapOperation } from '../service.js';
import { attributeOf, named, valueOf } from './blocks.js';
import type { XmlTree } from '../../xml/tree.js';

export const WSA_10 = 'http://www.w3.org/2005/08/addressing';
export const WSA_2004 = 'http://schemas.xmlsoap.org/ws/2004/08/addressing';

/** The headers that a message has at most one of. */
export const SINGLE = ['Action', 'To', 'MessageID', 'ReplyTo', 'FaultTo', 'From'];

/** The address that means the connection on which the request came. */
export function anonymousIn(namespace: string): string {
  return namespace === WSA_10 ? `${WSA_10}/anonymous` : `${WSA_2004}/role/anonymous`;
}

export function inputActionOf({ action, addressing }: SoapOperation): string | undefined {
  return addressing?.input ?? (action || undefined);
}

export function hasAnswer({ output, emptyOutput }: SoapOperation): boolean {
  return Boolean(output ?? emptyOutput);
}

/** The ids of the messages that some headers say are being answered. */
export function repliedTo(blocks: readonly XmlTree[], namespace: string): string[] {
  return named(blocks, namespace, 'RelatesTo')
    .filter((block) => /(^|[/:])reply$/i.test(attributeOf(block, 'RelationshipType') ?? 'reply'))
    .map((block) => valueOf(block)!);
}

/** A random UUID. `crypto.randomUUID` is missing on pages that came over plain HTTP. */
export function newMessageId(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6]! & 0x0f) | 0x40;
  bytes[8] = (bytes[8]! & 0x3f) | 0x80;
  const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
  return hex.replace(/(.{8})(.{4})(.{4})(.{4})/, 'urn:uuid:$1-$2-$3-$4-');
}
