// Functions in XPath itself, which a rewritten expression declares first if it uses them. The prefix
// `q` is that of `extensions.ts`.
import { XS_NS } from '../../xml/names.js';

const isA = (type: string, ...names: string[]): string =>
  names.map((name) => `${name} instance of xs:${type}`).join(' and ');

const MOMENTS = ['date', 'dateTime', 'time'];
const SECOND = "xs:dayTimeDuration('PT1S')";
const isOneOf = (types: string[], name: string): string =>
  `(${types.map((type) => isA(type, name)).join(' or ')})`;

/** `special` is the start of a condition, for operands that are no decimals. */
function arithmetic(operator: string, special = ''): string {
  const exact = `q:compute('${operator}', $a, $b)`;
  const whole = operator === 'idiv' ? 'true()' : isA('integer', '$a', '$b');
  return `function($a, $b) {
    if (${isA('decimal', '$a', '$b')})
    then ${operator === 'div' ? exact : `if (${whole}) then xs:integer(${exact}) else ${exact}`}
    else ${special} $a ${operator} $b }`;
}

/** The context item, 400 years earlier if it is before the year 100. */
function movedBack(type: string): string {
  return `(let $it := if (${isA('untypedAtomic', '.')}) then xs:${type}(.) else . return
    if (${isA(type, '$it')} and year-from-date(xs:date($it)) lt 100)
    then xs:${type}(q:later(string($it), -4800, 0)) else $it)`;
}

/** fontoxpath has these right only for numbers. */
function extreme(name: string, operator: string): string {
  return `function($all) {
    if (empty($all) or ${isOneOf(['numeric', 'untypedAtomic'], '$all[1]')}) then ${name}($all)
    else fold-left(tail($all), head($all),
      function($a, $b) { if ($ordered($b, ()) ${operator} $ordered($a, ())) then $b else $a }) }`;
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
  later: `function($moment, $by, $sign) {
    let $text :=
      if (${isA('dayTimeDuration', '$by')}) then q:later(string($moment), 0, $sign * ($by div ${SECOND}))
      else if (${isA('yearMonthDuration', '$by')} and not(${isA('time', '$moment')}))
      then q:later(string($moment), $sign * ($by div xs:yearMonthDuration('P1M')), 0)
      else if (empty($by)) then ()
      else q:fail('XPTY0004: a date or time can be moved only by a dayTimeDuration, and a date by a yearMonthDuration')
    return if (${isA('date', '$moment')}) then xs:date($text)
      else if (${isA('time', '$moment')}) then xs:time($text) else xs:dateTime($text) }`,
  // fontoxpath takes the years 0 to 99 for 1900 to 1999. Moving all early ones back keeps their order.
  ordered: `function($all, $others) {
    let $first := ($all, $others)[not(${isA('untypedAtomic', '.')})][1] return
    if (${isA('date', '$first')}) then $all ! ${movedBack('date')}
    else if (${isA('dateTime', '$first')}) then $all ! ${movedBack('dateTime')}
    else $all }`,
  min: extreme('min', 'lt'),
  max: extreme('max', 'gt'),
  even: `function($number, $places) {
    if (${isA('decimal', '$number')} and not(${isA('integer', '$number')})) then q:round-even($number, $places)
    else round-half-to-even($number, $places) }`,
  textual: `function($value) { ${isOneOf(['string', 'untypedAtomic'], '$value')} }`,
  spelled: `function($value, $type) {
    if ($textual($value)) then q:spelled(string($value), $type) else $value }`,
  add: arithmetic(
    '+',
    `if (${isOneOf(MOMENTS, '$a')}) then $later($a, $b, 1)
    else if (${isOneOf(MOMENTS, '$b')}) then $later($b, $a, 1) else`,
  ),
  subtract: arithmetic(
    '-',
    `if (${MOMENTS.map((type) => isA(type, '$a', '$b')).join(' or ')})
    then ${SECOND} * q:between(string($a), string($b))
    else if (${isOneOf(MOMENTS, '$a')}) then $later($a, $b, -1) else`,
  ),
  multiply: arithmetic('*'),
  // fontoxpath's own signs make a double of a decimal.
  signed: `function($number, $sign) {
    if (${isA('integer', '$number')}) then if ($sign lt 0) then -$number else $number
    else $multiply($number, $sign) }`,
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
