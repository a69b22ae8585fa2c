// The page's script. All that comes from the input is set as text, never as HTML.
import { marshal, unmarshal, XmlBindingError, XmlError, type XmlWarning } from 'xmlbind';
import { Library } from './model.js';

const byId = <E extends HTMLElement>(id: string): E => document.getElementById(id) as E;
const input = byId<HTMLTextAreaElement>('input');
const marks = byId('marks');

function element(name: string, text: string, className = ''): HTMLElement {
  return Object.assign(document.createElement(name), { textContent: text, className });
}

/** A value as a debugger would show it, with its classes. */
function inspect(value: unknown, margin = ''): string {
  if (value instanceof Date) return `Date ${value.toISOString()}`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const list = Array.isArray(value);
  const lines = Object.entries(value)
    .filter(([, each]) => each !== undefined)
    .map(([key, each]) => `${margin}  ${list ? '' : `${key}: `}${inspect(each, `${margin}  `)},\n`);
  const inside = lines.length > 0 ? `\n${lines.join('')}${margin}` : '';
  return list ? `[${inside}]` : `${value.constructor.name} {${inside}}`;
}

function offsetOf(lines: string[], { line = 1, column = 1 }: XmlWarning): number {
  const before = lines.slice(0, line - 1).reduce((length, each) => length + each.length + 1, 0);
  return before + [...(lines[line - 1] ?? '')].slice(0, column - 1).join('').length;
}

const kindOf = (problem: XmlWarning): string => (problem instanceof XmlError ? 'error' : 'warning');

/** Lays a copy of the text under the input, with a mark from each problem to the end of its tag. */
function mark(text: string, problems: XmlWarning[]): void {
  const lines = text.split('\n');
  const placed = problems
    .map((problem) => ({ problem, start: offsetOf(lines, problem) }))
    .sort((a, b) => a.start - b.start);
  let at = 0;
  marks.replaceChildren();
  for (const { problem, start } of placed) {
    if (start < at) continue;
    const marked = /^[^>\n]*>?/.exec(text.slice(start))![0];
    marks.append(text.slice(at, start), element('mark', marked, kindOf(problem)));
    at = start + marked.length;
  }
  marks.append(`${text.slice(at)}\n`);
  byId('problems').replaceChildren(
    ...placed.map(({ problem, start }) => {
      const item = element('li', '', kindOf(problem));
      item.append(
        element('button', `${problem.line ?? 1}:${problem.column ?? 1}`),
        ` ${problem.reason}`,
      );
      item.onclick = () => {
        input.focus();
        input.setSelectionRange(start, start);
      };
      return item;
    }),
  );
}

function update(): void {
  const problems: XmlWarning[] = [];
  let library: Library | undefined;
  try {
    library = unmarshal(Library, input.value, {
      collectErrors: true,
      unknown: 'warn',
      onWarning: (warning) => problems.push(warning),
    });
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    problems.push(...((error instanceof XmlBindingError && error.errors) || [error]));
  }
  mark(input.value, problems);
  document.body.classList.toggle('stale', !library);
  if (!library) return;
  byId('instance').textContent = inspect(library);
  byId('output').textContent = marshal(library, { indent: 2 });
}

input.addEventListener('input', update);
input.addEventListener('scroll', () => marks.scrollTo(input.scrollLeft, input.scrollTop));
update();
