// Runs the plugins of a client or a handler.
import type { Class } from '../model/types.js';
import { rootNameOf } from '../plan/wildcard.js';
import { argumentError } from '../xml/errors.js';
import type { QName } from '../xml/names.js';
import { DIALECTS, type SoapEnvelope, type SoapHeader } from './envelope.js';
import type { SoapExchange, SoapPlugin, SoapText } from './plugin.js';
import type { SoapService } from './service.js';

/** The options that a client and a handler have for headers and hooks of their own. */
export interface SoapPluginOptions {
  /** Headers that are understood beside those of the service: classes, or the names of those to leave as trees. */
  understands?: readonly (Class | QName)[];
  /** Hooks around each message, such as those for WS-Addressing and WS-Security. They run in this order. */
  plugins?: readonly SoapPlugin[];
}

/** The classes of the headers to read, and a test for the others that are understood. */
export function headersFor(
  side: SoapExchange['side'],
  { headers = [] }: SoapService,
  { understands = [], plugins = [] }: SoapPluginOptions,
): { headers: Class[]; understands: (name: QName) => boolean } {
  // A security plugin that is passed over would leave a service open.
  if (plugins.some((plugin) => typeof plugin !== 'object' || plugin === null))
    throw argumentError('Each of plugins must be an object. Call the function that makes it');
  const other = plugins.find((plugin) => (plugin.side ?? side) !== side);
  if (other) throw argumentError(`A plugin for a ${other.side} cannot be used on a ${side}`);
  const claimed = (name: QName | undefined): boolean =>
    name !== undefined && plugins.some((plugin) => plugin.understands?.(name));
  const classes = [...headers, ...understands.filter((each) => typeof each === 'function')];
  const names = understands.filter((each) => typeof each === 'object');
  return {
    headers: plugins.length > 0 ? classes.filter((type) => !claimed(rootNameOf(type))) : classes,
    understands: (name) =>
      claimed(name) ||
      names.some(({ namespace, local }) => namespace === name.namespace && local === name.local),
  };
}

/** The envelope with only the headers that a node in these roles may act on. */
export function forNode(
  { version, headers, body }: SoapEnvelope,
  roles: readonly string[] = [],
): SoapEnvelope {
  const ours = [...DIALECTS[version].ourRoles, ...roles];
  return {
    version,
    body,
    headers: headers.filter(({ role }) => ours.includes(role?.trim() ?? '')),
  };
}

/** The plugins at work on one exchange. */
export class Hooks {
  /** What a hook threw, which must not pass for a fault of the message. */
  failure: { error: unknown } | undefined;

  constructor(
    private readonly plugins: readonly SoapPlugin[],
    private readonly exchange: SoapExchange,
  ) {}

  async send(envelope: SoapEnvelope & { headers: SoapHeader[] }): Promise<void> {
    for (const plugin of this.plugins) await plugin.onSend?.(envelope, this.exchange);
  }

  async receive(): Promise<void> {
    for (const plugin of this.plugins)
      await plugin.onReceive?.(this.exchange.received!, this.exchange);
  }

  /** Passes a text through the plugins. Absent if none has the hook, so that the message can stream. */
  rewriter(
    hook: 'onSendText' | 'onReceiveText',
    status?: number,
  ): ((text: string, httpHeaders: Headers) => Promise<string>) | undefined {
    if (!this.plugins.some((plugin) => hook in plugin)) return undefined;
    return async (text, httpHeaders) => {
      try {
        for (const plugin of this.plugins) {
          const message: SoapText = { text, httpHeaders, status };
          const replaced = await plugin[hook]?.(message, this.exchange);
          if (typeof replaced === 'string') text = replaced;
        }
        return text;
      } catch (error) {
        this.failure = { error };
        throw error;
      }
    };
  }
}
