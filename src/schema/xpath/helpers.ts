// Functions in XPath itself, which a rewritten expression declares first if it uses them. The prefix
// `q` is that of `extensions.ts`.
import { XS_NS } from '../../xml/names.js';

const isA = (type: string, ...names: string[]): string =>
  names.map((name) => `${name} instance of xs:${type}`).join(' and ');

function arithmetic(operator: string): string {
  const exact = `q:compute('${operator}', $a, $b)`;
  const whole = operator === 'idiv' ? 'true()' : isA('integer', '$a', '$b');
  return `function($a, $b) {
    if (${isA('decimal', '$a', '$b')})
    then ${operator === 'div' ? exact : `if (${whole}) then xs:integer(${exact}) else ${exact}`}
    else $a ${operator} $b }`;
}

/** Each may use those before it. */
const HELPERS: Readonly<Record<string, string>> = {
  cast: `function($type, $text) {
    if ($type eq 'QName') then QName(substring-after($text, ' '), substring-before($text, ' '))
    else function-lookup(QName('${XS_NS}', $type), 1)($text) }`,
  // fontoxpath knows no schemas, and would make every node's value untyped.
  typed: `function($item, $untyped) {
    if ($item instance of node()) then
      let $ready := q:ready($item, $untyped) return
      if (exists($ready)) then $ready
      else q:items($item, $untyped) ! $cast(substring-before(., ' '), substring-after(., ' '))
    else $item }`,
  add: arithmetic('+'),
  subtract: arithmetic('-'),
  multiply: arithmetic('*'),
  div: arithmetic('div'),
  idiv: arithmetic('idiv'),
  mod: arithmetic('mod'),
  sum: `function($all, $zero) {
    if (empty($all)) then $zero
    else if ($all instance of xs:integer+) then sum($all)
    else if ($all instance of xs:decimal+) then q:sum($all)
    else if ($all instance of xs:duration+) then fold-left(tail($all), head($all), $add)
    else sum($all) }`,
  // fontoxpath compares each value with all before it.
  distinct: `function($all) {
    let $keys :=
      if (empty($all[not(. instance of xs:numeric)])) then $all ! string(number(.) + 0)
      else if (empty($all[not(${['string', 'anyURI', 'untypedAtomic'].map((type) => isA(type, '.')).join(' or ')})]))
      then $all ! string(.)
      else (),
      $array := array { $all }
    return if (exists($keys)) then q:firsts($keys) ! $array(.) else distinct-values($all) }`,
  avg: `function($all) { $div($sum($all, ()), count($all)) }`,
};

/** An expression with the helpers that it needs. */
export function withHelpers(expression: string): string {
  return Object.entries(HELPERS).reduceRight(
    (body, [name, code]) =>
      new RegExp(`\\$${name}\\b`).test(body) ? `let $${name} := ${code} return ${body}` : body,
    expression,
  );
}
