import * as decorators from '../../model/decorators.js';
import type { Class } from '../../model/types.js';
import { xs } from '../../values/xs.js';
import { xsdPattern } from '../pattern.js';
import { xs11 } from '../xs11.js';
import {
  Call,
  ClassSpec,
  Lazy,
  Narrowed,
  Props,
  Spec,
  ValueSpec,
  type Expr,
  type Plan,
} from './spec.js';

const SCOPE = { ...decorators, xs, xs11, xsdPattern, String };

/** Makes the classes of a plan, just as running its generated code would. */
export function instantiate({ specs, prefixes }: Plan): Map<Spec, Class> {
  const made = new Map<Spec, unknown>();
  const evaluate = (expr: Expr): unknown => {
    if (expr instanceof Spec) return made.get(expr);
    if (expr instanceof Lazy) return () => evaluate(expr.value);
    if (Array.isArray(expr)) return (expr as Expr[]).map(evaluate);
    if (expr instanceof Props) {
      const { namespace, entries } = expr;
      const own = Object.fromEntries(entries.map(([key, value]) => [key, evaluate(value)]));
      return namespace === undefined ? own : { namespace, prefix: prefixes.get(namespace), ...own };
    }
    if (expr instanceof Narrowed) return evaluate(expr.args![0]);
    if (!(expr instanceof Call)) return expr;
    const named = expr.name
      .split('.')
      .reduce<unknown>((scope, key) => (scope as Record<string, unknown>)[key], SCOPE);
    return expr.args
      ? (named as (...args: unknown[]) => unknown)(...expr.args.map(evaluate))
      : named;
  };
  const apply = (decorator: Call, ...targets: unknown[]): unknown =>
    (evaluate(decorator) as (...args: unknown[]) => void)(...targets);

  const classes = specs.filter((spec) => spec instanceof ClassSpec);
  for (const spec of specs) if (spec instanceof ValueSpec) made.set(spec, evaluate(spec.value));
  for (const spec of classes) {
    const base = spec.base && (made.get(spec.base) as new () => object);
    const type = Object.defineProperty(base ? class extends base {} : class {}, 'name', {
      value: spec.name,
    });
    for (const { decorator, name } of spec.fields) apply(decorator, type.prototype, name);
    for (const decorator of spec.decorators) apply(decorator, type);
    made.set(spec, type);
  }
  return new Map(classes.map((spec) => [spec, made.get(spec) as Class]));
}
