// Open content and the wildcards of `xs:all`, put as content models that `layout.ts` can divide into fields.
import {
  admits,
  type ComplexDefinition,
  type Particle,
  type Wildcard,
} from '../grammar/components.js';
import type { Bound } from './inherit.js';

function inSequence(...particles: (Particle | undefined)[]): Particle {
  const present = particles.filter((particle) => particle !== undefined);
  return { min: 1, max: 1, term: { kind: 'sequence', particles: present } };
}

/**
 * A wildcard can take a second element of a declared name. Written ahead of the first, that one
 * would be read back in its place, so the wildcards of an `all` come last.
 */
function wildcardsLast(particle: Particle | undefined): Particle | undefined {
  if (particle?.term.kind !== 'all') return particle;
  const isWild = ({ term }: Particle): number => +(term.kind === 'wildcard');
  const particles = [...particle.term.particles].sort((a, b) => isWild(a) - isWild(b));
  return { ...particle, term: { kind: 'all', particles } };
}

/** A part of a type's content model, by default the whole, followed by the type's open content. */
export function contentOf(
  type: ComplexDefinition,
  part: 'particle' | 'added' = 'particle',
): Particle | undefined {
  const particle = wildcardsLast(type[part]);
  const term = type.openContent?.wildcard;
  return term ? inSequence(particle, { min: 0, max: Infinity, term }) : particle;
}

/** Whether something can stand between any two of its elements, so that only one list keeps their order. */
export function isOneList({ mixed, openContent }: ComplexDefinition): boolean {
  return mixed || openContent?.mode === 'interleave';
}

/** Whether a base's field takes the namespaces of a type's open content, which an extension can widen. */
export function holdsOpenContent({ slots }: Bound, { openContent }: ComplexDefinition): boolean {
  if (!openContent) return true;
  const own = openContent.wildcard;
  const isWider = (other: Wildcard): boolean =>
    (other.except || !own.except) &&
    [...own.namespaces, ...other.namespaces].every((n) => admits(other, n) || !admits(own, n));
  return slots.some(({ wildcard }) => wildcard && isWider(wildcard));
}

/** Whether the base has a wildcard whose elements must be written after those that an extension adds. */
export function endsInWildcard({ slots }: Bound, type: ComplexDefinition): boolean {
  const last = type.openContent !== undefined || type.particle?.term.kind === 'all';
  return last && type.added !== undefined && slots.some(({ wildcard }) => wildcard);
}
