import { relative, resolve } from 'node:path';
import { note } from '../io.js';
import { projectOf, type Project } from './project.js';

export type Extension = 'js' | 'ts' | 'none';

/** How code is to be written. As flags, what is left out is for the project to decide. */
export interface Style {
  decorators: boolean;
  importExtension: Extension;
}

/** A value, and what in the project calls for it. */
type Choice<T> = readonly [value: T, reason?: string];

/** Vite and what is built on it: they need `experimentalDecorators` to run decorators. */
const NO_STANDARD_DECORATORS = [
  ...['vite', 'vitest', 'astro', 'nuxt'],
  ...['@sveltejs/kit', '@react-router/dev'],
];
/** Signs of a tool that translates decorators whatever the `target` says. */
const TRANSLATORS = ['next', 'wrangler', '@types/bun', 'bun-types'];
/** They do not take `./a.js` to mean `./a.ts`. Nor does Jest. */
const LITERAL_BUNDLERS = ['next', 'webpack', 'react-scripts'];

const shown = (file: string): string => relative('', file);

function dependsOn({ manifests }: Project, names: readonly string[]): string | undefined {
  for (const { file, dependencies } of manifests) {
    const name = names.find((each) => each in dependencies);
    if (name) return `${shown(file)} has ${name}`;
  }
  return undefined;
}

function sets({ deno, tsconfig }: Project, option: string): string | undefined {
  const config = [deno, tsconfig].find((each) => each && option in each.options);
  return config?.options[option] === true ? `${shown(config.file)} sets ${option}` : undefined;
}

/** Whether a script gives Node.js a TypeScript file and no loader, so that types are only erased. */
function stripsTypes({ manifests: [manifest] }: Project): string | undefined {
  const found = manifest?.scripts
    .flatMap((script) => script.split(/[&|;]/))
    .some(
      (command) =>
        /(^|\s)node(\s+-\S+)*\s+["']?[^\s-]\S*\.[cm]?ts\b/.test(command) &&
        !/--(import|require|(experimental-)?loader)\b|\s-r\s/.test(command),
    );
  return found ? `${shown(manifest!.file)} runs TypeScript with node` : undefined;
}

/** Next.js takes decorators with no settings only under Turbopack, its default from version 16 on. */
function nextOnWebpack({ manifests }: Project): string | undefined {
  const manifest = manifests.find(({ dependencies }) => 'next' in dependencies);
  if (!manifest) return undefined;
  const range = String(manifest.dependencies.next);
  const recent =
    /^(latest|canary)$/.test(range) || Number(/^[\^~>= ]*(\d+)/.exec(range)?.[1]) >= 16;
  const asked = manifest.scripts.some((script) => /\bnext\s[^&|;]*--webpack\b/.test(script));
  if (recent && !asked) return undefined;
  return `${shown(manifest.file)} has a Next.js that may build with webpack`;
}

function chooseDecorators(project: Project): Choice<boolean> {
  const { tsconfig, deno, manifests } = project;
  const erasing = sets(project, 'erasableSyntaxOnly') ?? stripsTypes(project);
  if (erasing) return [false, erasing];
  const experimental = sets(project, 'experimentalDecorators');
  if (experimental) return [true, experimental];
  const tool = dependsOn(project, NO_STANDARD_DECORATORS) ?? nextOnWebpack(project);
  if (tool) return [false, `${tool}, and experimentalDecorators is not set`];
  if (deno) return [true];
  // With noEmit, that tool is what compiles the code, and tsc only checks it.
  const translator = sets(project, 'noEmit') && dependsOn(project, TRANSLATORS);
  if (translator) return [true, translator];
  if (tsconfig && /^esnext$/i.test(String(tsconfig.options.target)))
    return [false, `the target esnext of ${shown(tsconfig.file)} leaves them untranslated`];
  const compiler = manifests.find(({ dependencies }) => 'typescript' in dependencies);
  if (compiler && /^~?5\.[01]\b/.test(String(compiler.dependencies.typescript)))
    return [false, `${shown(compiler.file)} has a TypeScript older than 5.2`];
  return [true];
}

function chooseExtension(project: Project): Choice<Extension> {
  const { tsconfig, deno, manifests } = project;
  const direct =
    sets(project, 'allowImportingTsExtensions') ??
    sets(project, 'rewriteRelativeImportExtensions') ??
    (deno && `${shown(deno.file)} is there`) ??
    // A tsconfig.json with neither option would refuse such an import.
    (tsconfig ? undefined : stripsTypes(project));
  if (direct) return ['ts', direct];
  const { module, moduleResolution = module } = tsconfig?.options ?? {};
  const isModule = manifests[0]?.isModule === true;
  // There the compiler demands an extension, whatever else reads the code.
  if (isModule && /^node(1[68]|2\d|next)$/i.test(String(moduleResolution))) return ['js'];
  const literal =
    dependsOn(project, LITERAL_BUNDLERS) ?? (isModule ? undefined : dependsOn(project, ['jest']));
  return literal ? ['none', literal] : ['js'];
}

/** Settles what the flags leave open by the project that a source file goes to, and says what it chose. */
export function chooseStyle(source: string, flags: Partial<Style>): Style {
  const style = {
    decorators: flags.decorators ?? true,
    importExtension: flags.importExtension ?? 'js',
  };
  if (flags.decorators !== undefined && flags.importExtension !== undefined) return style;
  const project = projectOf(resolve(source), (file, why) =>
    note(`Choosing how to write the code without ${file}: ${why}`),
  );
  if (!project) return style;
  const { file } = project.deno ?? project.tsconfig ?? project.manifests[0]!;
  const say = (what: string, flag: string, reason?: string): void =>
    note(
      `Chose ${what}, as ${reason ?? `nothing in ${shown(file)} speaks against it`} (${flag} overrides this)`,
    );
  if (flags.decorators === undefined) {
    const [decorators, reason] = chooseDecorators(project);
    style.decorators = decorators;
    if (decorators) say('decorators', '--no-decorators', reason);
    else say('no decorators', '--decorators', reason);
  }
  if (flags.importExtension === undefined) {
    const [extension, reason] = chooseExtension(project);
    style.importExtension = extension;
    const what = extension === 'none' ? 'with no extension' : `that end in .${extension}`;
    say(`imports ${what}`, '--import-extension', reason);
  }
  return style;
}
