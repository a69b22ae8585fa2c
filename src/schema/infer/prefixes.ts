import { addMentioned } from '../../xml/mentions.js';
import { splitQName, XML_NS } from '../../xml/names.js';

/** Follows the namespace declarations of the samples. */
export class Prefixes {
  /** By namespace, the first prefix that it had. */
  readonly preferred = new Map<string, string>();
  /** By prefix, the namespaces that values such as `xs:string` rely on. A root must declare them. */
  readonly mentioned = new Map<string, string>();
  private readonly bindings = new Map<string, string[]>();

  /** `charge` is told of each prefix that is newly mentioned. */
  constructor(private readonly charge: (namespace: string) => void) {}

  start(prefix: string, namespace: string): void {
    if (!prefix || namespace === XML_NS) return;
    if (!this.preferred.has(namespace)) this.preferred.set(namespace, prefix);
    if (!this.bindings.get(prefix)?.push(namespace)) this.bindings.set(prefix, [namespace]);
  }

  end(prefix: string): void {
    const stack = this.bindings.get(prefix);
    stack?.pop();
    if (stack?.length === 0) this.bindings.delete(prefix);
  }

  resolve(prefix: string): string | undefined {
    return this.bindings.get(prefix)?.at(-1) || undefined;
  }

  /** Whether a text is a qualified name here. */
  isName(text: string): boolean {
    const [prefix] = splitQName(text) ?? [];
    return prefix !== undefined && (/^(xml)?$/.test(prefix) || this.resolve(prefix) !== undefined);
  }

  /** Notes the prefixes in a value. Returns `false` if one of them meant something else in an earlier value. */
  mention(value: string, isAttribute: boolean): boolean {
    if (this.bindings.size === 0) return true;
    const found = new Set<string>();
    addMentioned(found, value, { scope: this }, isAttribute);
    let same = true;
    for (const prefix of found) {
      const namespace = this.resolve(prefix)!;
      if (!this.mentioned.has(prefix)) {
        this.charge(namespace);
        this.mentioned.set(prefix, namespace);
      }
      same &&= this.mentioned.get(prefix) === namespace;
    }
    return same;
  }
}
