import type { Branch } from '../classes/choices.js';
import { planInitRules, type InitRules } from '../classes/init-rules.js';
import { Names } from '../classes/naming.js';
import type { SchemaPlan } from '../classes/plan.js';
import type { ClassSpec, FieldSpec } from '../classes/spec.js';
import { quoted } from '../classes/values.js';
import { importLine, type Modules } from './modules.js';
import { bracketed, indented } from './print.js';

/** How many levels `build/rules.ts` has. A class below them keeps the rules of its base. */
const LEVELS = 12;

const HEADING = `// What build() and XmlInit know about the classes. These interfaces add no field to them.
/* eslint-disable */
`;

function union(members: readonly string[]): string {
  const line = members.join(' | ');
  return line.length <= 80 ? line : members.map((member) => `\n  | ${member}`).join('');
}

function branchText(branch: Branch): string {
  const names = [...branch].map(([{ name }, needed]) => quoted(needed ? name : `${name}?`));
  return names.length === 1 ? names[0]! : `[${names.join(', ')}]`;
}

function choiceText(branches: readonly Branch[]): string {
  return union(branches.map(branchText)).replace(/\n +/g, '\n').trim();
}

function entriesOf(
  { abstract }: ClassSpec,
  { optional, required, unbound, choices, subtypes }: InitRules,
  nameOf: (spec: ClassSpec) => string,
): string[] {
  const names = (fields: readonly FieldSpec[]): string =>
    union(fields.map(({ name }) => quoted(name)));
  const values = {
    optional: names(optional),
    required: names(required),
    unbound: names(unbound),
    choices: choices.length > 0 ? bracketed('[', choices.map(choiceText), ']', 80) : '',
    subtypes: union(subtypes.map(nameOf)),
    abstract: abstract && subtypes.length > 0 ? 'true' : '',
  };
  return Object.entries(values)
    .filter(([, text]) => text !== '')
    .map(([key, text]) => `${key}:${text.startsWith('\n') ? '' : ' '}${text}`);
}

function declaration(name: string, base: string, entries: string[], level: number): string {
  const print = (rules: string): string =>
    `interface ${name} extends ${base}<${rules}${level > 0 ? `, ${level}` : ''}> {}\n`;
  const line = print(entries.length > 0 ? `{ ${entries.join('; ')} }` : '{}');
  if (entries.length === 0 || (line.length <= 99 && !line.trim().includes('\n'))) return line;
  return print(`{\n${entries.map((entry) => `${indented(entry)};\n`).join('')}}`);
}

/** Code for a module that every user of the classes imports. Both parts may be empty. */
export interface InitRulesCode {
  readonly imports: string;
  readonly body: string;
}

/** Prints the interfaces that tell `XmlInit` about the classes, as augmentations of their modules. */
export function printInitRules(plan: SchemaPlan, modules: Modules): InitRulesCode {
  const rules = planInitRules(plan);
  const base = new Names(plan.specs.flatMap(({ name, alias }) => [name, alias ?? name])).take(
    'XmlInitRules',
  );
  const sections = new Map<string, string>();
  /** The rules that are in force for a class, and how many classes have declared any up to it. */
  const states = new Map<ClassSpec | undefined, readonly [said: string, levels: number]>([
    [undefined, ['', 0]],
  ]);
  // Each class comes after its base.
  for (const [spec, own] of rules) {
    const home = modules.homes.get(spec)!;
    const entries = entriesOf(spec, own, (other) => {
      const from = modules.homes.get(other)!;
      return from === home ? other.name : `import(${quoted(modules.path(from))}).${other.name}`;
    });
    const [said, level] = states.get(spec.base)!;
    const differs = entries.join() !== said && level < LEVELS;
    states.set(spec, differs ? [entries.join(), level + 1] : [said, level]);
    if (differs)
      sections.set(home, (sections.get(home) ?? '') + declaration(spec.name, base, entries, level));
  }
  if (sections.size === 0) return { imports: '', body: '' };
  const imported = base === 'XmlInitRules' ? base : `XmlInitRules as ${base}`;
  const blocks = [...sections].map(
    ([home, section]) => `declare module ${quoted(modules.path(home))} {\n${indented(section)}}\n`,
  );
  return {
    imports: importLine([`type ${imported}`], 'xmlbind'),
    body: `\n${HEADING}${blocks.join('\n')}`,
  };
}
