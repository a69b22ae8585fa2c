import { camelCase, Names, wordFor } from '../classes/naming.js';
import { quoted } from '../classes/values.js';
import { bracketed } from './print.js';

/** The constants that hold each namespace with its prefix, to spread into decorators' options. */
export class NamespaceConstants {
  private readonly constants = new Map<string, string>();

  constructor(
    private readonly prefixes: ReadonlyMap<string, string>,
    /** Has the names that classes have taken. */
    private readonly names = new Names(),
  ) {}

  readonly nameOf = (namespace: string): string => {
    if (!this.constants.has(namespace)) {
      const word = camelCase(wordFor(namespace, this.prefixes)).replace(/^(?![a-z])/, 'the');
      this.constants.set(namespace, this.names.take(`${word}Ns`));
    }
    return this.constants.get(namespace)!;
  };

  /** The declarations of those that have been asked for. */
  print(keyword: string): string {
    const lines = [...this.constants].map(([namespace, name]) => {
      const prefix = this.prefixes.get(namespace);
      const items = [
        `namespace: ${quoted(namespace)}`,
        ...(prefix ? [`prefix: ${quoted(prefix)}`] : []),
      ];
      return `${bracketed(`${keyword} ${name} = {`, items, '};')}\n`;
    });
    return lines.sort().join('');
  }
}
