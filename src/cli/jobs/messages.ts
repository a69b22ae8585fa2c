// What the main thread of `convert --jobs` and its workers tell each other. The build cannot
// shorten a name that is sent, so these differ from those of the core.

import type { XmlPartition } from '../../node/partitions/partition.js';
import type { XmlWarning } from '../../xml/errors.js';
import { partsOf, withParts, type ReasonParts } from '../../xml/reason-parts.js';

/** What decides whether a warning is given that a document gets only once. */
export interface Memory {
  /** What has had its warning. */
  readonly warnedOf: readonly string[];
  /** How many skipped names have had a closer look, up to the most that do. */
  readonly closeLooks: number;
}

export interface Task {
  readonly partition: XmlPartition;
  /** That of the partitions before, as far as they were done when this one was sent. */
  readonly memory: Memory;
}

/** A warning or an error, with the parts of its reason, which do not travel with it. */
export interface Problem extends XmlWarning {
  readonly parts: readonly [
    problem: string,
    advice?: string,
    option?: ReasonParts['option'],
    repair?: string,
  ];
}

export function problemOf(fault: XmlWarning): Problem {
  const { code, message, reason, line, column, path } = fault;
  const { problem, advice, option, repair } = partsOf(fault, reason);
  return { code, message, reason, line, column, path, parts: [problem, advice, option, repair] };
}

/** Gives a warning or an error the parts that a problem has brought. */
export function withPartsOf<T extends object>(fault: T, { parts }: Problem): T {
  const [problem, advice, option, repair] = parts;
  return withParts(fault, { problem, advice, option, repair });
}

/** What a partition has come to. */
export interface Converted {
  readonly output: Uint8Array;
  readonly records: number;
  readonly notices: readonly Problem[];
  /** The fault of the document that came after those records. */
  readonly error?: Problem;
  readonly warnedOf: readonly string[];
  /** How many more skipped names have had a closer look. */
  readonly closeLooks: number;
  /** What it has added to the counts behind the limits that hold for a whole document. */
  readonly characters: number;
  readonly fromEntities: number;
  readonly copied: number;
  /** Whether entities made elements outside the records, which a scan cannot count. */
  readonly hidesElements: boolean;
}

/** Why a partition could not be converted as one thread would. After `'cut'`, a scan may do better. */
export type Setback = 'cut' | 'whole';

export type Result = Converted | Setback;
